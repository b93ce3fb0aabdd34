package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that is loaded for one picture. It can be rendered any number of times, and no file is opened for that.
 *
 * @param name seeds the grain
 * @param first the frame whose depth range and focus the pictures of a sequence keep; null if there is none
 */
public record Scene(
        String name,
        Image picture,
        SceneMaps maps,
        Frame frame,
        @Nullable Scene first) {

    public Scene with(SceneMaps other) {
        return new Scene(name, picture, other, frame, first);
    }

    /** For a job that needs depth, and has more than a matte. */
    public DepthPipeline depth() {
        return Objects.requireNonNull(maps.depth(), "depth");
    }

    /** The seed of the grain. It is the same on every run, and differs between pictures and between frames. */
    public int seed() {
        return name.hashCode() + (frame.tracker() == null ? 0 : frame.index());
    }
}
