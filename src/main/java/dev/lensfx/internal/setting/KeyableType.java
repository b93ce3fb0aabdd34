package dev.lensfx.internal.setting;

/**
 * A type whose values may change over time.
 *
 * @param <T> the values' class
 */
public interface KeyableType<T> extends SettingType<T> {
    /** The value at a share of the way, which is above 0 and below 1. */
    T between(T from, T to, double share);

    /** Whether there are values between the two. There are none between pixels and a percentage. */
    default boolean haveOneUnit(T first, T second) {
        return true;
    }

    /** It never leaves the two ends, which a range check has passed. */
    static double mix(double from, double to, double share) {
        double mixed = (1 - share) * from + share * to;
        return Math.max(Math.min(from, to), Math.min(Math.max(from, to), mixed));
    }
}
