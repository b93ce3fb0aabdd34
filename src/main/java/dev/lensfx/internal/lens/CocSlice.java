package dev.lensfx.internal.lens;

/**
 * A slice's signed radius and its neighbours', in pixels; negative is in front of the focus. It is blurred at a
 * resolution that is halved {@code level} times.
 *
 * @param halvesEarly whether the tiles that no light reaches take it from the next level instead
 */
record CocSlice(float nearer, float radius, float farther, int level, boolean halvesEarly) {
    /** The same slice as the next level blurs it. */
    CocSlice halved() {
        return new CocSlice(nearer, radius, farther, level + 1, false);
    }

    int coarsestLevel() {
        return halvesEarly ? level + 1 : level;
    }

    double cells() {
        return Math.abs(radius) / (1 << level);
    }

    /**
     * The radius at which its overlap with nearer slices ends; see OVERLAP_WEIGHT in kernels/common/lens/slices.cl.
     * Only slices at or just in front of the focus overlap, since the gap that this closes fades with the radius.
     */
    float overlapEnd() {
        return radius <= 0 && radius > -4 ? nearer - 1.5f : nearer;
    }

    float[] argument() {
        return new float[] {nearer, radius, farther, overlapEnd()};
    }
}
