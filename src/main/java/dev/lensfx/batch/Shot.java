package dev.lensfx.batch;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.image.Image;
import dev.lensfx.internal.pairing.FileSource;
import dev.lensfx.internal.render.RenderContext;
import java.nio.file.Path;

/** One picture of a batch, with its depth map or mask, as a {@link Recipe} gets it. Files are read when asked for. */
public final class Shot {
    private final RenderContext context;

    Shot(RenderContext context) {
        this.context = context;
    }

    /** The picture's file. */
    public Path file() {
        return ((FileSource) context.input().source()).file();
    }

    /** The picture's index in the batch, from 0, in the order of the names. */
    public int index() {
        return context.index();
    }

    /** How many pictures the batch has. */
    public int count() {
        return context.count();
    }

    /** The picture. After {@link #depth()} has found the depth inside a photo, this is the photo's sharp original. */
    public Image picture() {
        return context.picture();
    }

    /** The map that is paired with the picture, or else the one inside it, fitted to the picture. */
    public DepthMap depth() {
        return new DepthMap(context.depth());
    }

    /** The map that is paired with the picture, as a mask fitted to it. */
    public Mask mask() {
        return Mask.of(context.input().mask()).fitTo(context.picture());
    }

    /** Adds a remark to the picture's {@link Outcome} and its line of the report. */
    public void note(String name, String text) {
        context.note(name, text);
    }
}
