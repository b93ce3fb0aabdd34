package dev.lensfx.batch;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.image.Image;
import dev.lensfx.internal.Background;
import dev.lensfx.internal.Internal;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import dev.lensfx.io.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One picture of a batch, with its depth map or mask, as a {@link Recipe} gets it. Files are read when asked for. */
public final class Shot {
    private final Path file;
    private final @Nullable Path map;
    private final int index;
    private final int count;
    private final ReadOptions options;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Image picture;

    @Internal
    public Shot(Path file, @Nullable Path map, int index, int count, ReadOptions options) {
        this.file = file;
        this.map = map;
        this.index = index;
        this.count = count;
        this.options = options;
    }

    /** The picture's file. */
    public Path file() {
        return file;
    }

    /** The place in the batch, from 0, in the order of the names. */
    public int index() {
        return index;
    }

    /** How many pictures the batch has. */
    public int count() {
        return count;
    }

    /** The picture. After {@link #depth()} has found the depth inside a photo, this is the photo's sharp original. */
    public Image picture() {
        if (picture == null) {
            picture = Images.read(file, options);
        }
        return picture;
    }

    /** The map that is paired with the picture, or else the one inside it, fitted to the picture. */
    public DepthMap depth() {
        DepthMap depth;
        if (map == null) {
            depth = DepthMaps.readInside(file, options);
            picture = Images.readOriginal(file, options);
            depth = depth.fitTo(picture);
        } else {
            Background<Image> photo = Background.start("lensfx-decode", this::picture);
            try {
                depth = DepthMaps.readWhile(photo::await, map, options);
            } finally {
                // If both files are bad, the picture's failure is the one to report.
                photo.await();
            }
        }
        warnings.addAll(depth.warnings());
        return depth;
    }

    /** The map that is paired with the picture, as a mask fitted to it. */
    public Mask mask() {
        if (map == null) {
            throw new IllegalStateException("the batch has no maps to take masks from");
        }
        return DepthMaps.readMaskFor(picture(), map, options);
    }

    /** Adds a remark to the picture's {@link Outcome} and its line of the report. */
    public void note(String name, String text) {
        notes.put(name, text);
    }

    @Internal
    public void warn(String text) {
        warnings.add(text);
    }

    @Internal
    public ReadOptions options() {
        return options;
    }

    Map<String, String> notes() {
        return notes;
    }

    List<String> warnings() {
        return warnings;
    }
}
