package dev.lensfx.internal.batch;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.depth.Matte;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.depth.estimate.Estimator;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.system.Background;
import dev.lensfx.internal.text.Message;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One picture of a run with its map, and what has been said of it. Files are read when asked for. */
public final class Take {
    private final Path file;
    private final @Nullable Path map;
    private final @Nullable Path matte;
    private final int index;
    private final int count;
    private final ReadRules rules;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final List<Message> warnings = new ArrayList<>();
    private @Nullable Image picture;
    private @Nullable StoredDepth inside;
    private boolean searched;
    private boolean estimated;
    private boolean wantsOriginal;
    private @Nullable StoredDepth stored;

    public Take(Path file, @Nullable Path map, @Nullable Path matte, int index, int count, ReadRules rules) {
        this.matte = matte;
        this.file = file;
        this.map = map;
        this.index = index;
        this.count = count;
        this.rules = rules;
    }

    /** {@code local} gives each of the pair's files as one on this machine. */
    public static Take of(Pair pair, Function<Entry, Path> local, int index, int count, ReadRules rules) {
        Entry map = pair.map();
        Entry matte = pair.matte();
        return new Take(
                local.apply(pair.picture()),
                map == null ? null : local.apply(map),
                matte == null ? null : local.apply(matte),
                index,
                count,
                rules);
    }

    public Path file() {
        return file;
    }

    public int index() {
        return index;
    }

    /** The same on every run, and another for each frame of a film. */
public int seed() { return String.valueOf(file.getFileName()).hashCode(); }

public int count() {
        return count;
    }

    /** After {@link #depth()} has found the depth inside a photo, this is the photo's sharp original. */
    public Image picture() {
        if (picture == null) {
            picture = wantsOriginal ? PictureFiles.readOriginal(file, rules) : PictureFiles.read(file, rules);
        }
        return picture;
    }

    /** The map that is paired with the picture, or else the one inside it, fitted to the picture. */
    public DepthMap depth() {
        return fitted(storedDepth());
    }

    /** Notes the warnings that come of it. */
    public DepthMap fitted(DepthMap own) {
        DepthMap depth = own.fitTo(picture());
        depth.warnings().forEach(this::warn);
        return depth;
    }

    /** Like {@link #depth}, in its own size. */
    public DepthMap storedDepth() {
        if (stored == null) {
            stored = map == null ? readInside() : readBeside(map);
        }
        return DepthAccess.DOOR.open().of(stored);
    }

    /** From now on its depth is estimated, whatever else there is. */
    public void estimateDepth(Estimator estimator) {
        if (!estimated) {
            // A portrait that keeps the photo from before its blur is best judged, and blurred, from that.
            wantsOriginal = picture == null;
            stored = estimator.estimate(this::picture);
            estimated = true;
        }
    }

    public boolean isEstimated() {
        return estimated;
    }

    private StoredDepth readInside() {
        StoredDepth found = inside();
        if (found == null) {
            throw DepthFiles.noneInside(file);
        }
        // A portrait's depth belongs to its sharp original.
        picture = null;
        wantsOriginal = true;
        return found;
    }

    private StoredDepth readBeside(Path depth) {
        Background<Image> photo = Background.start("lensfx-decode", this::picture);
        try {
            return DepthFiles.read(depth, rules, photo::await);
        } finally {
            // If both files are bad, the picture's failure is the one to report.
            photo.await();
        }
    }

    /** The map that is paired with the picture, as a mask fitted to it. */
    public Mask mask() {
        if (map == null) {
            throw new IllegalStateException("the batch has no maps to take masks from");
        }
        return Mask.of(DepthFiles.readMask(picture(), map, rules)).fitTo(picture());
    }

    /** Whether it was paired with a map, or carries its depth. */
    public boolean hasDepth() {
        return map != null || inside() != null;
    }

    /** Fitted to the picture; null if none was named. */
    public @Nullable Matte matte() {
        return matte == null
                ? null
                : Matte.of(DepthFiles.readMask(picture(), matte, rules)).fitTo(picture());
    }

    private @Nullable StoredDepth inside() {
        if (!searched) {
            inside = DepthFiles.findInside(file, rules);
            searched = true;
        }
        return inside;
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
