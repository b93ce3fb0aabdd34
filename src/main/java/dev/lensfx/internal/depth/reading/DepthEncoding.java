package dev.lensfx.internal.depth.reading;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.text.Text;

/**
 * How a map's stored numbers are interpreted, once detection is done. A <em>value</em> is in the units of the focus:
 * metres for a distance with a scale, 0..1 for other kinds in integer files, and otherwise as stored.
 *
 * @param metresPerUnit 0 if the map has no metric scale
 */
public record DepthEncoding(DepthKind kind, double metresPerUnit, boolean zeroIsHole, boolean infinityIsSky) {
    /** The factor that converts a stored number to a value. */
    public double scale(SampleType type) {
        if (kind == DepthKind.DISTANCE) {
            return isMetric() ? metresPerUnit : 1;
        }
        return 1.0 / type.white();
    }

    public boolean isMetric() {
        return kind == DepthKind.DISTANCE && metresPerUnit > 0;
    }

    /** Disparity grows towards the camera, and blur is linear in it. */
    public double disparityOf(double value) {
        return switch (kind) {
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
        if (kind == DepthKind.DISTANCE && value > 1e8) {
            return "infinity";
        }
        return Text.number(value, 3) + (isMetric() ? " m" : "");
    }

    public String describeKind() {
        if (kind != DepthKind.DISTANCE) {
            return Text.word(kind);
        }
        if (!isMetric()) {
            return "distance without a unit";
        }
        String unit = metresPerUnit == 1 ? "m" : metresPerUnit == 0.01 ? "cm" : metresPerUnit == 0.001 ? "mm" : "";
        return "distance in " + (unit.isEmpty() ? "units of " + Text.number(metresPerUnit) + " m" : unit);
    }
}
