package dev.lensfx.effect;

/**
 * Something to do to a picture, with its settings. An effect is immutable and belongs to no device; a method that
 * changes a setting returns a new effect, and throws {@link IllegalArgumentException} for a value out of range.
 */
public abstract class Effect {
    Effect() {}

    /** Queues the passes. The input stays open and unchanged; it is returned itself if there is nothing to do. */
    abstract Frame render(Workspace work, Frame input);

    /** How many pixels away the input can still affect a pixel. Tiles overlap by this much. */
    abstract int reach(Region whole);

    /** Tiles must start at multiples of this, a power of two, so that their reduced copies line up. */
    int alignment() {
        return 1;
    }

    /** The light to work in unless the chain names one. */
    Light light() {
        return Light.STORED;
    }

    /** A program with the kernels of transfer.cl. An effect whose own includes them saves loading a second one. */
    Program transfers(Workspace work) {
        return Transfer.program(work);
    }

    /** The channels of the result for an input of so many. */
    int channels(int input) {
        return input;
    }

    /** Throws unless the effect's own pictures and maps have this size. */
    void checkFits(int width, int height) {}
}
