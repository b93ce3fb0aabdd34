package dev.lensfx.effect;

/** See {@link Chain#brightPass}. */
final class BrightPass extends Effect {
    private final float threshold;

    BrightPass(double threshold) {
        this.threshold = (float) threshold;
    }

    @Override
    Frame render(Workspace work, Frame input) {
        return work.program("composite.cl").draw("bright_pass", input, threshold);
    }

    @Override
    int reach(Region whole) {
        return 0;
    }
}
