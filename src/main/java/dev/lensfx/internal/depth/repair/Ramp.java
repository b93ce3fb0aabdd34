package dev.lensfx.internal.depth.repair;

/** A linear fade from 0 at {@code from} to 1 at {@code to}, which is constant beyond them. */
record Ramp(float from, float to) {
    float at(float value) {
        float share = (value - from) / (to - from);
        return share < 0 ? 0 : share > 1 ? 1 : share;
    }
}
