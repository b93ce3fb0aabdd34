package dev.lensfx.internal.device;

import dev.lensfx.internal.pixels.Region;

/** What the engine must know of an effect in order to cut a picture into tiles that fit the device. */
public interface Tileable {
    /** How many pixels away the input can still affect a pixel. Tiles overlap by this much. */
    int reach(Region whole);

    /**
     * The most device memory that the effect holds at once beside its input, in planes of one float a pixel.
     *
     * @param channels the planes of one image
     * @param usesImages whether it runs in the image kernel set
     */
    default int planes(int channels, boolean usesImages) {
        return 2 * channels;
    }

    /** By how many pixels the effect's own images exceed the tile on each side of the picture. */
    default int padding(Region whole) {
        return 0;
    }

    /** Tiles start at multiples of this, a power of two, so that the levels of their pyramids line up. */
    default int alignment() {
        return 1;
    }
}
