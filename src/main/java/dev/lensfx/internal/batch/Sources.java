package dev.lensfx.internal.batch;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.estimate.Estimator;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.system.Background;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A picture and its maps. Each is read when it is first asked for, and kept for every {@link Take} of the picture. */
public final class Sources {
    private final Path file;
    private final @Nullable MapFile map;
    private final @Nullable MapFile matte;
    private final ReadRules rules;
    private @Nullable Image picture;
    private @Nullable StoredDepth inside;
    private boolean searched;
    private boolean estimated;
    private boolean wantsOriginal;
    private @Nullable StoredDepth stored;
    private @Nullable Image mapAsMask;
    private @Nullable Image mattePicture;
    private @Nullable String preparedAs;
    private @Nullable DepthMap prepared;

    public Sources(Path file, @Nullable MapFile map, @Nullable MapFile matte, ReadRules rules) {
        this.file = file;
        this.map = map;
        this.matte = matte;
        this.rules = rules;
    }

    /** A picture that is decoded already, such as a frame of the film in that file. It has no depth inside. */
    public static Sources decoded(
            Path file, Image picture, @Nullable MapFile map, @Nullable MapFile matte, ReadRules rules) {
        Sources sources = new Sources(file, map, matte, rules);
        sources.picture = picture;
        sources.searched = true;
        return sources;
    }

    /** The same picture and matte, as if this map had been named for it. */
    public Sources withDepth(StoredDepth depth) {
        Sources other = new Sources(file, map, matte, rules);
        other.picture = wantsOriginal ? null : picture;
        other.mattePicture = mattePicture;
        other.stored = depth;
        return other;
    }

    /** Takes over the prepared depth of another picture that has the same map. */
    public void shareDepthOf(Sources other) {
        stored = other.stored;
        mapAsMask = other.mapAsMask;
        preparedAs = other.preparedAs;
        prepared = other.prepared;
    }

    public Path file() {
        return file;
    }

    public Image picture() {
        if (picture == null) {
            picture = wantsOriginal ? PictureFiles.readOriginal(file, rules) : PictureFiles.read(file, rules);
        }
        return picture;
    }

    StoredDepth storedDepth() {
        if (stored == null) {
            stored = map == null ? readInside() : readBeside(map);
        }
        return stored;
    }

    /** The depth that was last prepared, unless the choices that {@code key} stands for have changed. */
    DepthMap prepared(String key, Supplier<DepthMap> preparing) {
        if (prepared == null || !key.equals(preparedAs)) {
            prepared = preparing.get();
            preparedAs = key;
        }
        return prepared;
    }

    void estimateDepth(Estimator estimator) {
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

    boolean hasDepth() {
        return stored != null || map != null || inside() != null;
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

    private StoredDepth readBeside(MapFile depth) {
        Background<Image> photo = Background.start("lensfx-decode", this::picture);
        try {
            return depth.depth(rules, photo::await);
        } finally {
            // If both files are bad, the picture's failure is the one to report.
            photo.await();
        }
    }

    private @Nullable StoredDepth inside() {
        if (!searched) {
            inside = DepthFiles.findInside(file, rules);
            searched = true;
        }
        return inside;
    }

    Image mask() {
        if (map == null) {
            throw new IllegalStateException("the batch has no maps to take masks from");
        }
        if (mapAsMask == null) {
            mapAsMask = map.mask(rules, picture());
        }
        return mapAsMask;
    }

    @Nullable
    Image matte() {
        if (mattePicture == null && matte != null) {
            mattePicture = matte.mask(rules, picture());
        }
        return mattePicture;
    }
}
