package dev.lensfx.internal.pixels;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tone curve and the primaries of an ICC profile (ICC.1:2022, sections 7, 10.6 and 10.18). */
public record IccProfile(ByteSlice bytes) {
    private static final int SAMPLES = 1021;
    /** From XYZ with a D50 white, the profiles' connection space, to linear sRGB; by rows. */
    private static final double[] XYZ_TO_SRGB = {
        3.1338561, -1.6168667, -0.4906146, -0.9787684, 1.9161415, 0.0334540, 0.0719453, -0.2289914, 1.4052427
    };

    /** Linear light at evenly spaced stored values, rising. */
    private record Sampled(List<Double> linear) implements ToneCurve {
        @Override
        public double peak() {
            return 1;
        }

        @Override
        public double toLinear(double stored) {
            double place = stored * (linear.size() - 1);
            int below = Math.min((int) place, linear.size() - 2);
            return linear.get(below) + (place - below) * (linear.get(below + 1) - linear.get(below));
        }

        @Override
        public double toStored(double value) {
            int found = Collections.binarySearch(linear, value);
            int below = Math.max(0, Math.min(found >= 0 ? found : -found - 2, linear.size() - 2));
            return (below + (value - linear.get(below)) / (linear.get(below + 1) - linear.get(below)))
                    / (linear.size() - 1);
        }
    }

    /** Whether it describes pictures of so many channels. */
    public boolean suits(int channels) {
        return bytes.has(36, "acsp") && bytes.has(16, channels == 1 ? "GRAY" : "RGB ");
    }

    /** Green's curve; sRGB's if that is the same within rounding, or if the profile has none. */
    public ToneCurve curve() {
        try {
            ByteSlice tag = tag(bytes.has(16, "GRAY") ? "kTRC" : "gTRC");
            ToneCurve curve = tag == null ? ToneCurve.SRGB : tag.has(0, "para") ? parametric(tag) : sampled(tag);
            return isUsable(curve) && !isSrgb(curve) ? curve : ToneCurve.SRGB;
        } catch (MalformedFileException damaged) {
            return ToneCurve.SRGB;
        }
    }

    /** The matrix from its linear RGB to sRGB's, by rows; null if it has no primaries. */
    public double @Nullable [] toSrgb() {
        double[] matrix = new double[9];
        try {
            for (int column = 0; column < 3; column++) {
                ByteSlice primary = tag("rgb".charAt(column) + "XYZ");
                if (primary == null) {
                    return null;
                }
                for (int index = 0; index < 9; index++) {
                    matrix[index / 3 * 3 + column] += XYZ_TO_SRGB[index] * fixed(primary, 8 + 4 * (index % 3));
                }
            }
        } catch (MalformedFileException damaged) {
            return null;
        }
        return matrix;
    }

    /** The code by which a profile for PQ or HLG says so. Its curves are only a stand-in for older programs. */
    public @Nullable Cicp code() {
        try {
            ByteSlice tag = tag("cicp");
            return tag == null ? null : new Cicp(tag.u8(8), tag.u8(9));
        } catch (MalformedFileException damaged) {
            return null;
        }
    }

    private @Nullable ByteSlice tag(String signature) {
        for (long index = 0; index < bytes.u32(128); index++) {
            long entry = 132 + 12 * index;
            if (bytes.latin1(entry, 4).equals(signature)) {
                return bytes.slice(bytes.u32(entry + 4), bytes.u32(entry + 8));
            }
        }
        return null;
    }

    private static ToneCurve parametric(ByteSlice tag) {
        double gamma = fixed(tag, 12);
        return switch (tag.u16(8)) {
            case 0 -> new ToneCurve.Parametric(gamma, 1, 0, 0, 0);
            case 1, 2 -> new ToneCurve.Parametric(gamma, fixed(tag, 16), fixed(tag, 20), 0, 0);
            default -> new ToneCurve.Parametric(gamma, fixed(tag, 16), fixed(tag, 20), fixed(tag, 24), fixed(tag, 28));
        };
    }

    private static ToneCurve sampled(ByteSlice tag) {
        long count = tag.u32(8);
        if (count < 2) {
            return new ToneCurve.Parametric(count == 0 ? 1 : tag.u16(12) / 256.0, 1, 0, 0, 0);
        }
        List<Double> linear = new ArrayList<>();
        double previous = -1;
        for (int index = 0; index < SAMPLES; index++) {
            double place = index * (count - 1.0) / (SAMPLES - 1);
            long below = Math.min((long) place, count - 2);
            double value = (below + 1 - place) * tag.u16(12 + 2 * below) + (place - below) * tag.u16(14 + 2 * below);
            // Strictly rising, so that it has an inverse.
            previous = Math.max(value / 65535, previous + 1e-8);
            linear.add(previous);
        }
        return new Sampled(List.copyOf(linear));
    }

    private static boolean isUsable(ToneCurve curve) {
        return Math.abs(curve.toStored(curve.toLinear(0.5)) - 0.5) < 1e-3 && Math.abs(curve.toLinear(1) - 1) < 0.1;
    }

    private static boolean isSrgb(ToneCurve curve) {
        for (int level = 0; level <= 255; level += 5) {
            if (Math.abs(255 * ToneCurve.SRGB.toStored(curve.toLinear(level / 255.0)) - level) > 0.5) {
                return false;
            }
        }
        return true;
    }

    private static double fixed(ByteSlice tag, long offset) {
        return tag.s32(offset) / 65536.0;
    }
}
