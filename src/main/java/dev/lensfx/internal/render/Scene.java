package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.FocalPlane;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that is loaded for one picture. It can be rendered any number of times, and no file is opened for that.
 *
 * @param name seeds the grain
 * @param focus as the other frames of a video or a sequence have decided it; null if the picture chooses its own
 */
public record Scene(
        String name,
        Image picture,
        SceneMaps maps,
        Frame frame,
        @Nullable ShotFocus focus) {
    /**
     * A frame's focus.
     *
     * @param atStart that of the shot's first frame, in that frame's map
     */
    public record ShotFocus(FocalPlane plane, FocalPlane atStart) {}

    public Scene with(SceneMaps other) {
        return new Scene(name, picture, other, frame, focus);
    }

    public Scene at(Frame other, @Nullable ShotFocus otherFocus) {
        return new Scene(name, picture, maps, other, otherFocus);
    }

    /** For a job that needs depth, and has more than a matte. */
    public DepthPipeline depth() {
        return Objects.requireNonNull(maps.depth(), "depth");
    }

    /** The seed of the grain. It is the same on every run, and differs between pictures and between frames. */
    public int seed() {
        return name.hashCode() + (frame.origin() == Frame.Origin.VIDEO ? frame.index() : 0);
    }
}
