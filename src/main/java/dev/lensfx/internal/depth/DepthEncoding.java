package dev.lensfx.internal.depth;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.Text;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/**
 * How a map's stored numbers are interpreted, once detection is done. A <em>value</em> is in the units of the focus:
 * metres for a distance with a scale, 0..1 for other kinds in integer files, and otherwise as stored.
 *
 * @param negated whether distances or their inverses are stored below zero
 * @param metresPerUnit 0 if the map has no metric scale
 * @param guessedUnit whether nothing but the size of the numbers speaks for that scale
 * @param scaled whether the user has given distances to the ends of a relative map, whose values are then metres
 */
public record DepthEncoding(
        DepthKind storedKind,
        boolean negated,
        double metresPerUnit,
        boolean guessedUnit,
        Markers markers,
        boolean scaled) {
    public DepthEncoding(
            DepthKind storedKind, boolean negated, double metresPerUnit, boolean guessedUnit, Markers markers) {
        this(storedKind, negated, metresPerUnit, guessedUnit, markers, false);
    }

    public DepthEncoding scaledToMetres() {
        return new DepthEncoding(storedKind, negated, metresPerUnit, false, markers, true);
    }

    public DepthEncoding asStored() {
        return new DepthEncoding(storedKind, negated, metresPerUnit, guessedUnit, markers);
    }

    /** For disparity that is computed, and not read. */
    public static final DepthEncoding DISPARITY =
            new DepthEncoding(DepthKind.NEAR_WHITE, false, 0, false, new Markers(List.of(), false, false));

    /** The kind of the values. Those of an inverse map are distances. */
    public DepthKind kind() {
        return scaled || storedKind == DepthKind.INVERSE ? DepthKind.DISTANCE : storedKind;
    }
    /** Converts stored numbers, as floats, to disparity in place. */
    public void toDisparity(MatScope mats, Mat stored, SampleType type) {
        double metres = (negated ? -1 : 1) * (isMetric() ? metresPerUnit : 1);
        if (storedKind == DepthKind.DISTANCE) {
            // Debanding moves an 8-bit value by less than half a level.
            Mat sky = type == SampleType.UINT8
                    ? mats.where(stored, Core.CMP_LT, 0.5)
                    : mats.where(stored, Core.CMP_EQ, 0);
            Core.divide(1 / metres, stored, stored);
            stored.setTo(Scalar.all(0), sky);
        } else {
            stored.convertTo(
                    stored, -1, storedKind == DepthKind.INVERSE ? 1 / metres : disparityOf(1.0 / type.white()));
        }
    }

    /** The disparity of the sky, in a map whose farthest reading has this one. */
    public double skyBehind(double farthest) {
        return Math.min(farthest, storedKind == DepthKind.NEAR_BLACK ? -1 : 0);
    }

    public boolean isMetric() {
        return scaled || (kind() == DepthKind.DISTANCE && metresPerUnit > 0);
    }

    /** Disparity grows towards the camera, and blur is linear in it. */
    public double disparityOf(double value) {
        return switch (kind()) {
            case DISTANCE -> 1 / value;
            case NEAR_BLACK -> -value;
            default -> value;
        };
    }

    /** The inverse of {@link #disparityOf}. It is the same function, since 1 / x and -x are their own inverses. */
    public double valueOf(double disparity) {
        return disparityOf(disparity);
    }

    public String describeValue(double value) {
        if (kind() == DepthKind.DISTANCE && value > 1e8) {
            return "infinity";
        }
        return Text.number(value, 3) + (isMetric() ? " m" : "");
    }

    public String describeKind() {
        if (scaled) {
            return asStored().describeKind() + " with the given distances";
        }
        if (kind() != DepthKind.DISTANCE) {
            return Text.word(storedKind);
        }
        String what =
                (negated ? "negative " : "") + (storedKind == DepthKind.INVERSE ? "inverse distance" : "distance");
        if (!isMetric()) {
            return what + " without a unit";
        }
        String unit = metresPerUnit == 1 ? "m" : metresPerUnit == 0.01 ? "cm" : metresPerUnit == 0.001 ? "mm" : "";
        return what + " in " + (unit.isEmpty() ? "units of " + Text.number(metresPerUnit) + " m" : unit);
    }
}
