package dev.lensfx.internal.engine;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import org.jspecify.annotations.Nullable;

/** What an effect has the engine do. Immutable. */
public interface Passes {
    /** Queues the passes. The input stays open and unchanged; it is returned itself if there is nothing to do. */
    Frame render(Workspace work, Frame input);

    /** How many pixels away the input can still affect a pixel. Tiles overlap by this much. */
    int reach(Region whole);

    /**
     * The most device memory that it holds at once beside its input, in planes of one float a pixel. {@code channels}
     * is a frame's planes.
     */
    default int planes(int channels) {
        return 2 * channels;
    }

    /** So many more than {@link #planes} in the image set. */
    default int morePlanesOnImages() {
        return 0;
    }

    /** By how many pixels its frames exceed the tile on each side of the picture. */
    default int padding(Region whole) {
        return 0;
    }

    /** Whether 8 bits are dithered after it. The plain filters are not, so that they match other programs'. */
    default boolean smooths() {
        return false;
    }

    /** The map that says where it blurs; null if it treats all pixels alike. */
    default @Nullable BlurMap blur() {
        return null;
    }

    /** Tiles must start at multiples of this, a power of two, so that their reduced copies line up. */
    default int alignment() {
        return 1;
    }

    /** Whether it works in linear light, and not on the stored values, unless the caller chooses. */
    default boolean prefersLinear() {
        return false;
    }

    /** A program with the kernels of transfer.cl. An effect whose own includes them saves loading a second one. */
    default Program transfers(Workspace work) {
        return Transfer.program(work);
    }

    /** The channels of the result for an input of so many. */
    default int channels(int input) {
        return input;
    }

    /** The same, with what it has to measure in the whole picture. */
    default Passes fittedTo(Image source) {
        return this;
    }

    /** How far it brightens clipped lights on a guess: 0 for not at all, and below 0 as far as it sees fit. */
    default double highlights() {
        return 0;
    }

    /** The same for a picture that states how bright its lights are. */
    default Passes withoutHighlights() {
        return this;
    }

    /** The same for a picture of factors, which must not get a photo's noise. */
    default Passes withoutGrain() {
        return this;
    }

    /** Whether light under an alpha of 0 survives it. Kernels that divide by alpha lose that. */
    default boolean keepsGlow() {
        return true;
    }

    /** Throws unless the effect's own pictures and maps have this size. */
    default void checkFits(int width, int height) {}
}
