package dev.lensfx.internal.device;

import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;

/** The passes of an effect that blurs each pixel by its radius in a map. */
public interface DepthOfFieldPasses extends Passes {
    @Override
    CocMap coc();

    @Override
    Passes in(Pane pane);

    @Override
    default boolean dithers() {
        return true;
    }

    @Override
    default boolean prefersLinear() {
        return true;
    }

    /** Whether it can blur the two layers of a soft edge itself. Otherwise the engine gives it the background alone. */
    default boolean splitsSoftEdges() {
        return false;
    }
}
