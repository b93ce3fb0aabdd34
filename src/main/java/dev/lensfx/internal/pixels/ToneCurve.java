package dev.lensfx.internal.pixels;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How stored values in 0..1 stand for linear light. Equal curves share their tables on the device. */
public interface ToneCurve {
    /** IEC 61966-2-1. */
    ToneCurve SRGB = new Parametric(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045);

    double toLinear(double stored);

    double toStored(double linear);

    /** The light of the largest stored value, where white is 1. */
    double peak();

    static ToneCurve ofGamma(double gamma) {
        return new Parametric(gamma, 1, 0, 0, 0);
    }

    /** (a x + b)^gamma from {@code knee} on, and {@code slope} x below it. */
    record Parametric(double gamma, double a, double b, double slope, double knee) implements ToneCurve {
        @Override
        public double toLinear(double stored) {
            return stored < knee ? slope * stored : Math.pow(Math.max(a * stored + b, 0), gamma);
        }

        @Override
        public double toStored(double linear) {
            return linear < slope * knee ? linear / slope : (Math.pow(linear, 1 / gamma) - b) / a;
        }

        @Override
        public double peak() {
            return 1;
        }

        // Written out, as the generated methods would add 10 ms to the start of every command.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Parametric curve && Arrays.equals(parameters(), curve.parameters());
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(parameters());
        }

        private double[] parameters() {
            return new double[] {gamma, a, b, slope, knee};
        }
    }
}
