package dev.lensfx.effect;

import static dev.lensfx.Canvas.scaled;
import static dev.lensfx.Canvas.sum;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntToDoubleFunction;

/** The classic effects, slowly and straight from their definitions in docs/maths.md. */
final class Reference {
    private Reference() {}

    static Canvas diffusion(Canvas input, Pictures.Field radius, int steps) {
        Canvas canvas = input;
        for (int step = 0; step < steps; step++) {
            canvas = diffuseRows(diffuseRows(canvas, radius, steps).transposed(), (x, y) -> radius.at(y, x), steps)
                    .transposed();
        }
        return canvas;
    }

    /** Thomas's algorithm as in any textbook. */
    private static Canvas diffuseRows(Canvas input, Pictures.Field radius, int steps) {
        int n = input.width;
        double[][][] rows = new double[input.height][n][];
        for (int y = 0; y < input.height; y++) {
            double[] link = new double[n + 1];
            for (int x = 1; x < n; x++) {
                link[x] = Math.min(Math.pow(radius.at(x - 1, y), 2), Math.pow(radius.at(x, y), 2)) / (8 * steps);
            }
            double[] upper = new double[n];
            for (int x = 0; x < n; x++) {
                double pivot = 1 + link[x] + link[x + 1] + (x > 0 ? link[x] * upper[x - 1] : 0);
                upper[x] = -link[x + 1] / pivot;
                rows[y][x] = sum(1 / pivot, input.at(x, y), link[x] / pivot, x > 0 ? rows[y][x - 1] : new double[4]);
            }
            for (int x = n - 2; x >= 0; x--) {
                rows[y][x] = sum(1, rows[y][x], -upper[x], rows[y][x + 1]);
            }
        }
        return input.map((x, y) -> rows[y][x]);
    }

    static Canvas gaussian(Canvas input, int size, double sigma) {
        return gaussianX(gaussianX(input, size, sigma).transposed(), size, sigma)
                .transposed();
    }

    static Canvas gaussianX(Canvas input, int size, double sigma) {
        return filterRows(input, size / 2, tap -> Math.exp(-tap * tap / (2 * sigma * sigma)));
    }

    static Canvas box(Canvas input, double radius) {
        IntToDoubleFunction weight = tap -> Math.min(1, radius + 1 - Math.abs(tap));
        int reach = (int) Math.ceil(radius);
        return filterRows(filterRows(input, reach, weight).transposed(), reach, weight)
                .transposed();
    }

    private static Canvas filterRows(Canvas input, int reach, IntToDoubleFunction weight) {
        return input.map((x, y) -> {
            double[] mean = new double[4];
            double total = 0;
            for (int tap = -reach; tap <= reach; tap++) {
                mean = sum(1, mean, weight.applyAsDouble(tap), input.at(x + tap, y));
                total += weight.applyAsDouble(tap);
            }
            return scaled(1 / total, mean);
        });
    }

    static Canvas bloom(Canvas input, double threshold, int size, double sigma, double strength) {
        Canvas bright = input.map((x, y) -> {
            double[] p = input.at(x, y);
            return 0.2125 * p[0] + 0.7154 * p[1] + 0.0721 * p[2] > threshold ? p : new double[4];
        });
        Canvas glow = gaussian(bright, size, sigma);
        return input.map((x, y) -> {
            double[] screened = new double[4];
            for (int channel = 0; channel < 4; channel++) {
                double a = input.at(x, y)[channel];
                double b = strength * glow.at(x, y)[channel];
                screened[channel] = a + b - Math.min(a, 1) * Math.min(b, 1);
            }
            screened[3] = Math.min(screened[3], 1);
            return screened;
        });
    }

    /** With one radius, an upright line comes second. That order shows only at the borders. */
    static Canvas evenHexagon(Canvas original, double radius, double degrees, double brightness) {
        double first = degrees;
        while (degrees % 60 == 0 && (first + 120) % 180 != 0) {
            first += 120;
        }
        return hexagon(original, (x, y) -> radius, first, brightness);
    }

    static Canvas hexagon(Canvas original, Pictures.Field radius, double degrees, double brightness) {
        Canvas input = soften(power(original, Math.pow(10, brightness)), radius);
        Canvas a = line(input, radius, degrees);
        Canvas second = line(input, radius, degrees + 120);
        Canvas b = input.map((x, y) -> sum(1, a.at(x, y), 1, second.at(x, y)));
        Canvas oneRhombus = line(a, radius, degrees + 120);
        Canvas twoRhombi = line(b, radius, degrees + 240);
        return power(
                input.map((x, y) -> sum(1 / 3.0, oneRhombus.at(x, y), 1 / 3.0, twoRhombi.at(x, y))),
                Math.pow(10, -brightness));
    }

    private static Canvas power(Canvas input, double exponent) {
        return input.map((x, y) -> {
            double[] p = input.at(x, y).clone();
            for (int channel = 0; channel < 3; channel++) {
                p[channel] = Math.pow(p[channel] / p[3], exponent) * p[3];
            }
            return p;
        });
    }

    private static Canvas soften(Canvas input, Pictures.Field radius) {
        return weightedMean(input, radius, length -> 1, (dx, dy, length) -> {
            double side = 0.25 * Math.max(0, Math.min(1, (length - 4) / 8));
            return (dx == 0 ? 1 - 2 * side : side) * (dy == 0 ? 1 - 2 * side : side);
        });
    }

    private static Canvas line(Canvas input, Pictures.Field radius, double degrees) {
        double x = -Math.sin(Math.toRadians(degrees));
        double y = -Math.cos(Math.toRadians(degrees));
        double major = Math.max(Math.abs(x), Math.abs(y));
        return weightedMean(input, radius, length -> (int) length + 3, (dx, dy, length) -> {
            double aside = Math.abs(dx * y - dy * x) / major;
            if (aside >= 1.5) {
                return 0;
            }
            double along = dx * x + dy * y;
            double spline = aside < 0.5 ? 0.75 - aside * aside : (1.5 - aside) * (1.5 - aside) / 2;
            double covered = Math.max(0, Math.min(along + 0.75, length) - Math.max(along - 0.75, 0)) / 1.5;
            return spline * covered / major + (dx == 0 && dy == 0 ? Math.max(0, 1 - length) : 0);
        });
    }

    private interface Stencil {
        double at(int dx, int dy, double length);
    }

    /** Each tap counts by the stencil and by its own radius. */
    private static Canvas weightedMean(
            Canvas input, Pictures.Field radius, DoubleToIntFunction reach, Stencil stencil) {
        Canvas radii = input.map((x, y) -> new double[] {Math.abs(radius.at(x, y))});
        return input.map((x, y) -> {
            double length = radii.at(x, y)[0];
            int most = reach.applyAsInt(length);
            double[] colour = new double[4];
            double total = 0;
            for (int dy = -most; dy <= most; dy++) {
                for (int dx = -most; dx <= most; dx++) {
                    double weight = stencil.at(dx, dy, length);
                    if (weight > 0) {
                        weight *= radii.at(x + dx, y + dy)[0];
                        colour = sum(1, colour, weight, input.at(x + dx, y + dy));
                        total += weight;
                    }
                }
            }
            return total > 0 ? scaled(1 / total, colour) : input.at(x, y);
        });
    }

    static Canvas dilation(
            Canvas input, Dilation.Footprint shape, int size, double separation, double min, double max) {
        return input.map((x, y) -> {
            double[] best = null;
            for (int j = -size; j <= size; j++) {
                for (int i = -size; i <= size; i++) {
                    boolean inside = shape == Dilation.Footprint.RECT
                            || (shape == Dilation.Footprint.DIAMOND
                                    ? Math.abs(i) + Math.abs(j) <= size
                                    : i * i + j * j <= size * size);
                    double[] tap = input.at(x + rounded(i * separation), y + rounded(j * separation));
                    if (inside && (best == null || luma(tap) > luma(best))) {
                        best = tap;
                    }
                }
            }
            double share = smoothstep(min, max, luma(best));
            return sum(1 - share, input.at(x, y), best[3] == 0 ? 0 : share * input.at(x, y)[3] / best[3], best);
        });
    }

    private static int rounded(double offset) {
        return (int) (Math.signum(offset) * Math.floor(Math.abs(offset) + 0.5));
    }

    /** In float, which decides what a tie is. */
    private static float luma(double[] p) {
        return (float) p[0] * 0.3f + (float) p[1] * 0.59f + (float) p[2] * 0.11f;
    }

    static Canvas mix(Canvas sharp, double radius, Pictures.Field share) {
        Canvas soft =
                dilation(box(sharp, radius / 2), Dilation.Footprint.CIRCLE, (int) Math.round(radius / 2), 1, 0.1, 0.3);
        return sharp.map((x, y) -> sum(1 - share.at(x, y), sharp.at(x, y), share.at(x, y), soft.at(x, y)));
    }

    static double smoothstep(double low, double high, double value) {
        double t = Math.max(0, Math.min(1, (value - low) / (high - low)));
        return t * t * (3 - 2 * t);
    }
}
