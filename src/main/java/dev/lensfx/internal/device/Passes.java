package dev.lensfx.internal.device;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import org.jspecify.annotations.Nullable;

/** An effect as the engine runs it: a series of kernel launches from one device image to another. Immutable. */
public interface Passes extends Tileable {
    /** Queues the launches. The input stays open and unchanged; it is returned itself if there is nothing to do. */
    DeviceImage render(Workspace workspace, DeviceImage input);

    /**
     * The same effect for this picture, with whatever it has to measure in the whole of it. Throws if it does not fit.
     */
    default Passes fittedTo(Image source) {
        return this;
    }

    /**
     * The same effect, already fitted to the whole picture, for one pane. One that holds a map takes that part of it.
     */
    default Passes in(Pane pane) {
        return this;
    }

    /** The circle of confusion of each pixel; null if the effect treats all pixels alike. */
    default @Nullable CocMap coc() {
        return null;
    }

    /** The channels of the result for an input of so many. */
    default int channels(int input) {
        return input;
    }

    /** Whether it works in linear light, and not on the stored values, unless the caller chooses. */
    default boolean prefersLinear() {
        return false;
    }

    /** Whether an 8-bit result is dithered. The plain filters' are not, so that they match other programs'. */
    default boolean dithers() {
        return false;
    }

    /**
     * Whether colour under an alpha of 0, such as a renderer's fire, survives. Kernels that divide by alpha lose it.
     */
    default boolean keepsEmission() {
        return true;
    }
}
