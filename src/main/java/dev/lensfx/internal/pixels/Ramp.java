package dev.lensfx.internal.pixels;

/** A linear fade from 0 at {@code from} to 1 at {@code to}, which is constant beyond them. */
public record Ramp(float from, float to) {
    public float at(float value) {
        float share = (value - from) / (to - from);
        return share < 0 ? 0 : share > 1 ? 1 : share;
    }
}
