package dev.lensfx.internal.pixels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The chromaticities of an RGB space: x and y of red, green, blue and white. */
public final class Primaries {
    public static final Primaries SRGB = new Primaries(0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329);

    private static final Primaries BT2020 = new Primaries(0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329);
    private static final Primaries P3 = new Primaries(0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329);
    private static final Primaries XYZ = new Primaries(1, 0, 0, 1, 0, 0, 1 / 3.0, 1 / 3.0);

    /** From XYZ to the cone responses in which one white is scaled to another (ICC.1:2022, annex E). */
    private static final double[] BRADFORD = {0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296
    };

    private final double[] xy;

    public Primaries(double... xy) {
        this.xy = xy.clone();
    }

    /** ITU-T H.273, table 2. A code that names nothing means sRGB. */
    public static Primaries ofCode(int code) {
        return switch (code) {
            case 4 -> new Primaries(0.67, 0.33, 0.21, 0.71, 0.14, 0.08, 0.31, 0.316);
            case 5 -> new Primaries(0.64, 0.33, 0.29, 0.6, 0.15, 0.06, 0.3127, 0.329);
            case 6, 7 -> new Primaries(0.63, 0.34, 0.31, 0.595, 0.155, 0.07, 0.3127, 0.329);
            case 8 -> new Primaries(0.681, 0.319, 0.243, 0.692, 0.145, 0.049, 0.31, 0.316);
            case 9 -> BT2020;
            case 10 -> XYZ;
            case 11 -> new Primaries(0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.314, 0.351);
            case 12 -> P3;
            case 22 -> new Primaries(0.63, 0.34, 0.295, 0.605, 0.155, 0.077, 0.3127, 0.329);
            default -> SRGB;
        };
    }

    /** By the middle word of a Color Interop Forum's ID, such as {@code lin_ap1_scene}. */
    public static @Nullable Primaries named(String name) {
        return switch (name) {
            case "rec709", "srgb" -> SRGB;
            case "rec2020" -> BT2020;
            case "p3d65", "displayp3" -> P3;
            case "ciexyzd65" -> XYZ;
            case "adobergb" -> new Primaries(0.64, 0.33, 0.21, 0.71, 0.15, 0.06, 0.3127, 0.329);
            case "ap0" -> new Primaries(0.7347, 0.2653, 0, 1, 0.0001, -0.077, 0.32168, 0.33767);
            case "ap1" -> new Primaries(0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767);
            default -> null;
        };
    }

    /** Whether they span a space. */
    public boolean areUsable() {
        return Arrays.stream(matrix()).allMatch(entry -> Math.abs(entry) < 100);
    }

    /** The matrix from its linear RGB to sRGB's, by rows; null if they are the same. */
    public double @Nullable [] toSrgb() {
        return isNear(SRGB) ? null : matrix();
    }

    private boolean isNear(Primaries other) {
        return IntStream.range(0, xy.length).allMatch(index -> Math.abs(xy[index] - other.xy[index]) < 5e-4);
    }

    private double[] matrix() {
        double[] fromXyz = inverse(SRGB.toXyz());
        // XYZ is absolute: it has no white of its own to adapt.
        if (isNear(XYZ)) {
            return fromXyz;
        }
        double[] own = times(BRADFORD, white());
        double[] wanted = times(BRADFORD, SRGB.white());
        double[] scaled = BRADFORD.clone();
        Arrays.setAll(scaled, index -> BRADFORD[index] * wanted[index / 3] / own[index / 3]);
        return times(times(fromXyz, inverse(BRADFORD)), times(scaled, toXyz()));
    }

    private double[] white() {
        return new double[] {xy[6] / xy[7], 1, (1 - xy[6] - xy[7]) / xy[7]};
    }

    private double[] toXyz() {
        double[] matrix = {
            xy[0], xy[2], xy[4], xy[1], xy[3], xy[5], 1 - xy[0] - xy[1], 1 - xy[2] - xy[3], 1 - xy[4] - xy[5]
        };
        double[] strengths = times(inverse(matrix), white());
        Arrays.setAll(matrix, index -> matrix[index] * strengths[index % 3]);
        return matrix;
    }

    /** A 3 by 3 matrix times another, or times a vector. */
    public static double[] times(double[] left, double[] right) {
        int columns = right.length / 3;
        double[] product = new double[right.length];
        for (int index = 0; index < product.length; index++) {
            for (int inner = 0; inner < 3; inner++) {
                product[index] += left[index / columns * 3 + inner] * right[inner * columns + index % columns];
            }
        }
        return product;
    }

    /** Of a 3 by 3 matrix; not finite if it has none. */
    public static double[] inverse(double[] matrix) {
        double[] adjugate = new double[9];
        for (int index = 0; index < 9; index++) {
            int row = (index % 3 + 1) % 3 * 3;
            int nextRow = (index % 3 + 2) % 3 * 3;
            int column = (index / 3 + 1) % 3;
            int nextColumn = (index / 3 + 2) % 3;
            adjugate[index] = matrix[row + column] * matrix[nextRow + nextColumn]
                    - matrix[row + nextColumn] * matrix[nextRow + column];
        }
        double determinant = times(matrix, adjugate)[0];
        Arrays.setAll(adjugate, index -> adjugate[index] / determinant);
        return adjugate;
    }
}
