package dev.lensfx.internal.lens;

import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.setting.IntegerType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shape into which a light behind the focus opens: a polygon, a disc or a picture, at radius 1.
 *
 * @param blades 0 for a disc
 * @param degrees counter-clockwise
 * @param squeeze height over width
 * @param obstruction the dark middle's share of the radius
 */
public record Aperture(
        int blades,
        double roundness,
        double degrees,
        double squeeze,
        double rim,
        double obstruction,
        @Nullable AperturePicture picture) {
    public static final Setting<Integer> BLADES = Setting.of(
                    "blades", new IntegerType("N", 3, 16, "a disc"), "lens: 0 is a disc, 3 or more a polygon")
            .orElse(0);

    public static final Setting<Double> ROUNDNESS = Setting.number(
                    "roundness", "R", 0, 1, "lens: bends the blades towards a circle")
            .orElse(0.0);

    public static final Setting<Double> SQUEEZE = Setting.number(
                    "squeeze", "RATIO", 0.25, 4, "lens: height over width; 2 is anamorphic")
            .orElse(1.0);

    public static final Setting<Double> RIM = Setting.number(
                    "rim", "R", -1, 1, "lens: a brighter edge, or below 0 a softer one")
            .orElse(0.0);

    public static final Setting<Double> OBSTRUCTION = Setting.number(
                    "obstruction", "R", 0, 0.9, "lens: a dark middle, as a mirror lens has")
            .orElse(0.0);

    public static final Setting<String> PICTURE =
            Setting.text("aperture", "PICTURE", "lens: any shape, white on black");

    static final List<Setting<?>> SETTINGS =
            List.of(BLADES, CommonSettings.ANGLE, ROUNDNESS, SQUEEZE, RIM, OBSTRUCTION, PICTURE);

    private static final int OUTLINE_POINTS = 240;
    private static final int STRIPS_PER_PIXEL = 8;
    private static final int PICTURE_TAPS = 3;
    /** The rim setting acts from this fraction of the way to the edge. */
    private static final double RIM_START = 0.65;

    static Aperture of(SettingValues values, @Nullable AperturePicture picture) {
        return new Aperture(
                values.get(BLADES),
                values.get(ROUNDNESS),
                values.get(CommonSettings.ANGLE),
                values.get(SQUEEZE),
                values.get(RIM),
                values.get(OBSTRUCTION),
                picture);
    }

    Aperture squeezed(double factor) {
        return new Aperture(blades, roundness, degrees, squeeze * factor, rim, obstruction, picture);
    }

    /**
     * A real iris at this share of its open radius. Its blades come out of a round hole, and are all in after one stop.
     */
    Aperture openedTo(double opening) {
        double round = Math.max(roundness, Math.min(1, 1 - (1 / opening - 1.05) / 0.35));
        return new Aperture(round == 1 ? 0 : blades, round, degrees, squeeze, rim, obstruction, picture);
    }

    /** As one colour sees it. */
    Aperture in(int colour) {
        return new Aperture(
                blades, roundness, degrees, squeeze, rim, obstruction, picture == null ? null : picture.in(colour));
    }

    /** Whether it is a clear, round hole. */
    boolean isPlain() {
        return isEven() && blades == 0 && obstruction == 0;
    }

    /** The distance in pixels from the centre to the farthest row or column that can have a weight. */
    int reach(double radius) {
        return (int) Math.ceil(radius * extent() - 0.5);
    }

    /** The half-width of the bounding box, in radii. It exceeds 1 for a rotated picture. */
    double extent() {
        return picture == null
                ? 1
                : Math.abs(Math.cos(Math.toRadians(degrees))) + Math.abs(Math.sin(Math.toRadians(degrees)));
    }

    /** Whether it is equally bright all over. */
    boolean isEven() {
        return picture == null && rim == 0;
    }

    /** The light that falls on each pixel, as [column][row] around the centre; it adds up to 1. */
    double[][] weights(double radius) {
        int reach = reach(radius);
        double[][] weights = new double[2 * reach + 1][2 * reach + 1];
        if (reach > 0 && picture != null) {
            drawPicture(weights, radius, picture);
        } else if (reach > 0) {
            drawOutline(weights, radius);
        }
        if (reach > 0 && obstruction > 0) {
            obstruct(weights, radius);
        }
        double total = 0;
        for (int column = 0; column < weights.length; column++) {
            for (int row = 0; row < weights.length; row++) {
                // A single pixel has no rim, and may have no radius to divide by.
                if (rim != 0 && reach > 0) {
                    weights[column][row] *=
                            rimFactor((column - reach) / radius / scaleX(), (row - reach) / radius / scaleY());
                }
                total += weights[column][row];
            }
        }
        for (double[] column : weights) {
            for (int row = 0; row < column.length; row++) {
                column[row] = total > 0 ? column[row] / total : 0;
            }
        }
        if (total <= 0) {
            weights[reach][reach] = 1;
        }
        return weights;
    }

    private void obstruct(double[][] weights, double radius) {
        double[][] middle = new double[weights.length][weights.length];
        new Aperture(0, 0, 0, squeeze, 0, 0, null)
                .drawOutline(
                        middle, radius * obstruction * (picture == null ? edge(Math.PI / Math.max(1, blades)) : 1));
        for (int column = 0; column < weights.length; column++) {
            for (int row = 0; row < weights.length; row++) {
                double open = 1 - middle[column][row];
                weights[column][row] *= open > 1e-9 ? open : 0;
            }
        }
    }

    /** The distance from the centre to the farthest open point, in radii. */
    double farthest() {
        return picture == null ? 1 : picture.farthest();
    }

    private double scaleX() {
        return Math.min(1, 1 / squeeze);
    }

    private double scaleY() {
        return Math.min(1, squeeze);
    }

    /** The distance to the edge, at an angle in radians from a corner. */
    private double edge(double fromCorner) {
        if (blades == 0 || picture != null) {
            return 1;
        }
        double half = Math.PI / blades;
        double fromMiddle = fromCorner - 2 * half * Math.floor(fromCorner / (2 * half)) - half;
        return roundness + (1 - roundness) * Math.cos(half) / Math.cos(fromMiddle);
    }

    private double rimFactor(double x, double y) {
        double outwards = Math.hypot(x, y) / edge(Math.atan2(-x, -y) - Math.toRadians(degrees));
        double t = Math.max(0, Math.min(1, (outwards - RIM_START) / (1 - RIM_START)));
        return rim > 0 ? 1 + 3 * rim * t * t : 1 + 0.95 * rim * t * t * (3 - 2 * t);
    }

    /**
     * Rasterises the outline with antialiasing, in thin vertical strips. The shape is convex, so each strip is one
     * span, whose ends cover their pixels in part.
     */
    private void drawOutline(double[][] weights, double radius) {
        int points = blades == 0 ? OUTLINE_POINTS : roundness == 0 ? blades : OUTLINE_POINTS / blades * blades;
        double centre = weights.length / 2.0;
        double[] xs = new double[points + 1];
        double[] ys = new double[points + 1];
        double left = centre;
        double right = centre;
        for (int point = 0; point <= points; point++) {
            double fromCorner = 2 * Math.PI * (point % points) / points;
            double angle = fromCorner + Math.toRadians(degrees);
            xs[point] = centre - Math.sin(angle) * edge(fromCorner) * radius * scaleX();
            ys[point] = centre - Math.cos(angle) * edge(fromCorner) * radius * scaleY();
            left = Math.min(left, xs[point]);
            right = Math.max(right, xs[point]);
        }
        int strips = weights.length * STRIPS_PER_PIXEL;
        double[][] ends = new double[2][strips];
        for (int point = 0; point < points; point++) {
            double from = Math.min(xs[point], xs[point + 1]);
            double to = Math.max(xs[point], xs[point + 1]);
            for (int strip = Math.max(0, (int) (from * STRIPS_PER_PIXEL));
                    strip < strips && strip <= to * STRIPS_PER_PIXEL;
                    strip++) {
                double x = (stripEdge(strip, left, right) + stripEdge(strip + 1, left, right)) / 2;
                if (x >= from && x <= to && to - from > 1e-9) {
                    // The outline runs counter-clockwise: leftwards along the top.
                    ends[xs[point + 1] < xs[point] ? 0 : 1][strip] =
                            ys[point] + (ys[point + 1] - ys[point]) * (x - xs[point]) / (xs[point + 1] - xs[point]);
                }
            }
        }
        for (int strip = 0; strip < strips; strip++) {
            double width = stripEdge(strip + 1, left, right) - stripEdge(strip, left, right);
            double top = Math.max(0, ends[0][strip]);
            double bottom = Math.min(weights.length, ends[1][strip]);
            double[] column = weights[strip / STRIPS_PER_PIXEL];
            for (int row = (int) top; row < bottom && width > 1e-9; row++) {
                boolean whole = row >= top && row + 1 <= bottom;
                column[row] += whole ? width : width * (Math.min(bottom, row + 1) - Math.max(top, row));
            }
        }
    }

    /** Strips end at the shape's sides, so that an upright edge moves smoothly with the radius. */
    private static double stripEdge(int strip, double left, double right) {
        return Math.max(left, Math.min(right, (double) strip / STRIPS_PER_PIXEL));
    }

    private void drawPicture(double[][] weights, double radius, AperturePicture shape) {
        double cos = Math.cos(Math.toRadians(degrees));
        double sin = Math.sin(Math.toRadians(degrees));
        int taps = weights.length * PICTURE_TAPS;
        double tapSize = 1 / (PICTURE_TAPS * radius * Math.min(scaleX(), scaleY()));
        for (int column = 0; column < taps; column++) {
            for (int row = 0; row < taps; row++) {
                double x = (column + 0.5 - taps / 2.0) / PICTURE_TAPS / radius / scaleX();
                double y = (row + 0.5 - taps / 2.0) / PICTURE_TAPS / radius / scaleY();
                weights[column / PICTURE_TAPS][row / PICTURE_TAPS] +=
                        shape.light(x * cos - y * sin, x * sin + y * cos, tapSize);
            }
        }
    }
}
