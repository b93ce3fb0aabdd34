package dev.lensfx.internal.setting;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One depth, or the two ends of a range or of a focus pull.
 *
 * @param inMetres whether they were typed with a unit of length. Otherwise they are in the map's own units
 */
public record DepthValues(double first, @Nullable Double second, boolean inMetres) implements Serializable {
    public static DepthValues of(double depth) {
        return new DepthValues(depth, null, false);
    }

    public static DepthValues of(double first, double second) {
        return new DepthValues(first, second, false);
    }

    public boolean isPair() {
        return second != null;
    }

    /** The second, or else the only one. */
    public double last() {
        return second == null ? first : second;
    }
}
