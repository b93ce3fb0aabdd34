package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.Region;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A render that has its focus and its blur radii, and can give any part of the result. For one thread at a time. */
@FunctionalInterface
public interface Rendering {

    /**
     * A part has the same pixels as in the whole result, but no gain map.
     *
     * @param part null for the whole
     * @param progress hears the share that is rendered, from 0 to 1. It may throw to cancel
     */
    Image render(@Nullable Region part, DoubleConsumer progress);

    /** For a result that can be made only as a whole. It is made once, and parts are cut from it. */
    static Rendering whole(Function<DoubleConsumer, Image> render) {
        AtomicReference<@Nullable Image> whole = new AtomicReference<>();
        return (part, progress) -> {
            Image result = whole.get();
            result = result == null ? render.apply(progress) : result;
            whole.set(result);
            return Drawing.cropped(result, part);
        };
    }

    default Rendering then(UnaryOperator<Image> finish) {
        return (part, progress) -> finish.apply(render(part, progress));
    }
}
