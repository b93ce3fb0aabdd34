package dev.lensfx.job;

import dev.lensfx.internal.setting.InputParser;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A number of pixels, or a percentage of a side of the picture. Immutable. */
public final class Length implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double value;
    private final boolean percent;

    private Length(double value, boolean percent) {
        this.value = value;
        this.percent = percent;
    }

    /** So many pixels. */
    public static Length pixels(double count) {
        return new Length(count, false);
    }

    /** A percentage: of the longer side for a radius, and of the width or the height for a coordinate. */
    public static Length percent(double share) {
        return new Length(share, true);
    }

    /** The pixels or the percentage. */
    public double value() {
        return value;
    }

    /** Whether the value is a percentage. */
    public boolean isPercent() {
        return percent;
    }

    /** In pixels, if the side that it refers to has so many. */
    public double of(int side) {
        return percent ? value / 100 * side : value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Length length && toString().equals(length.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** As on the command line: {@code 12} or {@code 2%}. */
    @Override
    public String toString() {
        return InputParser.exact(value) + (percent ? "%" : "");
    }
}
