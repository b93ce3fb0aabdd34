package dev.lensfx.batch;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.MapSource;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.depth.DepthFiles;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import dev.lensfx.internal.system.Remarks;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One picture of a batch, with its depth map or mask, as a {@link Recipe} gets it. Files are read when asked for. */
public final class Shot {

    private final Sources sources;
    private final Frame frame;
    private final Remarks remarks = new Remarks();
    private @Nullable Image picture;
    private @Nullable DepthMap depth;
    private @Nullable Mask mask;

    Shot(Sources sources, Frame frame) {
        this.sources = sources;
        this.frame = frame;
    }

    /** The picture's file. */
    public Path file() {
        return ((FileSource) sources.picture()).file();
    }

    /** The picture's index in the batch, from 0, in the order of the names. */
    public int index() {
        return frame.index();
    }

    /** How many pictures the batch has. */
    public int count() {
        return frame.count();
    }

    /** The picture. After {@link #depth()} has found the depth inside a photo, this is the photo's sharp original. */
    public Image picture() {
        if (picture == null) {
            picture = sources.picture().picture(false);
        }
        return picture;
    }

    /** The map that is paired with the picture, or else the one inside it, fitted to the picture. */
    public DepthMap depth() {
        if (depth == null) {
            StoredDepth stored = sources.depth(this::picture);
            if (stored == null) {
                throw DepthFiles.noneInside(file());
            }
            picture = sources.map() == null ? sources.picture().picture(true) : picture;
            DepthPipeline fitted = new DepthPipeline(stored).fitTo(picture());
            fitted.warnings().forEach(remarks::warn);
            depth = new DepthMap(fitted);
        }
        return depth;
    }

    /** The map that is paired with the picture, as a mask fitted to it. */
    public Mask mask() {
        MapSource map = sources.map();
        if (map == null) {
            throw new IllegalStateException("a mask is needed, and no map was given for this picture");
        }
        if (mask == null) {
            mask = Mask.of(map.mask(picture())).fitTo(picture());
        }
        return mask;
    }

    /** Adds a remark to the picture's {@link Outcome} and its line of the report. */
    public void note(String name, String text) {
        remarks.note(name, text);
    }

    Scene scene() {
        return new Scene(sources.picture().name(), picture(), SceneMaps.NONE, frame, null);
    }

    Remarks remarks() {
        return remarks;
    }
}
