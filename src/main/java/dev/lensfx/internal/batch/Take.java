package dev.lensfx.internal.batch;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.system.Background;
import dev.lensfx.internal.text.Message;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One picture of a run with its map, and what has been said of it. Files are read when asked for. */
public final class Take {
    private final Path file;
    private final @Nullable Path map;
    private final int index;
    private final int count;
    private final ReadRules rules;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final List<Message> warnings = new ArrayList<>();
    private @Nullable Image picture;

    public Take(Path file, @Nullable Path map, int index, int count, ReadRules rules) {
        this.file = file;
        this.map = map;
        this.index = index;
        this.count = count;
        this.rules = rules;
    }

    public Path file() {
        return file;
    }

    public int index() {
        return index;
    }

    public int count() {
        return count;
    }

    /** After {@link #depth()} has found the depth inside a photo, this is the photo's sharp original. */
    public Image picture() {
        if (picture == null) {
            picture = PictureFiles.read(file, rules);
        }
        return picture;
    }

    /** The map that is paired with the picture, or else the one inside it, fitted to the picture. */
    public DepthMap depth() {
        DepthMap depth;
        if (map == null) {
            depth = depthInside();
            picture = PictureFiles.readOriginal(file, rules);
        } else {
            Background<Image> photo = Background.start("lensfx-decode", this::picture);
            try {
                depth = DepthAccess.DOOR.open().of(DepthFiles.read(map, rules, photo::await));
            } finally {
                // If both files are bad, the picture's failure is the one to report.
                photo.await();
            }
        }
        depth = depth.fitTo(picture());
        depth.warnings().forEach(this::warn);
        return depth;
    }

    /** In its own size. */
    public DepthMap depthInside() {
        return DepthAccess.DOOR.open().of(DepthFiles.readInside(file, rules));
    }

    /** The map that is paired with the picture, as a mask fitted to it. */
    public Mask mask() {
        if (map == null) {
            throw new IllegalStateException("the batch has no maps to take masks from");
        }
        return Mask.of(DepthFiles.readMask(picture(), map, rules)).fitTo(picture());
    }

    public void note(String name, String text) {
        notes.put(name, text);
    }

    /** The parts as for {@link Message#of}. */
    public void warn(Object... parts) {
        warnings.add(Message.of(parts));
    }

    Map<String, String> notes() {
        return notes;
    }

    List<Message> warnings() {
        return warnings;
    }
}
