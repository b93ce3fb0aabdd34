package dev.lensfx.effect;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** The separation under a matte's soft edge, straight from docs/maths.md. */
final class MatteReference {

    private MatteReference() {}

    /** For the methods that blur the background alone. */
    static Canvas render(Canvas input, Pictures.Field coverage, double uncertainty, UnaryOperator<Canvas> blur) {
        Canvas behind = unmixed(input, coverage, uncertainty, 0, 6, 1);
        return exchanged(input, behind, blur.apply(behind.map((x, y) -> Arrays.copyOf(behind.at(x, y), 4))));
    }

    /** Exchanges the background's share of each pixel for its blur. */
    static Canvas exchanged(Canvas input, Canvas behind, Canvas blurred) {
        return input.map((x, y) -> Canvas.sum(
                1,
                input.at(x, y),
                behind.at(x, y)[4],
                Canvas.sum(1, blurred.at(x, y), -1, Arrays.copyOf(behind.at(x, y), 4))));
    }

    /** The background's colour, then its share of the pixel. */
    static Canvas unmixed(
            Canvas input, Pictures.Field coverage, double uncertainty, double shading, int levels, double fromAfar) {
        Canvas fronts = filled(halved(side(input, coverage)), levels - 1, fromAfar);
        Canvas backs = filled(halved(side(input, (x, y) -> 1 - coverage.at(x, y))), levels - 1, fromAfar);
        return input.map((x, y) -> {
            double given = coverage.at(x, y);
            double[] p = input.at(x, y);
            if (given == 0 || given == 1) {
                return new double[] {p[0], p[1], p[2], p[3], 1 - given};
            }
            double[] front = enlarged(fronts, x, y);
            double[] back = enlarged(backs, x, y);
            double[] contrast = Canvas.sum(1, mean(front), -1, mean(back));
            double[] fromBack = Canvas.sum(1, p, -1, mean(back));
            DoubleUnaryOperator noise = a -> a * a * variance(front) + (1 - a) * (1 - a) * variance(back);
            double doubt = uncertainty * given * (1 - given);
            double[] telling = Canvas.sum(1, contrast, -shading * dot(contrast, p) / (dot(p, p) + 1e-5), p);
            double moved = doubt
                    * dot(telling, Canvas.sum(1, fromBack, -given, contrast))
                    / (doubt * dot(telling, contrast) + (1 - shading) * noise.applyAsDouble(given));
            double alpha = Math.max(0, Math.min(1, given + moved));
            double[] own = Canvas.sum(
                    1,
                    mean(back),
                    (1 - alpha) * variance(back) / noise.applyAsDouble(alpha),
                    Canvas.sum(1, fromBack, -alpha, contrast));
            double[] result = {0, 0, 0, 1, 1 - alpha};
            for (int channel = 0; channel < 3; channel++) {
                result[channel] = Math.max(0, Math.min(own[channel], p[channel] / Math.max(1 - alpha, 1e-6)));
            }
            return result;
        });
    }

    private static double variance(double[] weighted) {
        double square = dot(mean(weighted), mean(weighted));
        return Math.max(0, weighted[5] / weighted[4] - square) + 0.003 * square + 1e-5;
    }

    /** The colour, 1, and the squared length, each times the eighth power of the side's share. */
    private static Canvas side(Canvas input, Pictures.Field share) {
        return input.map((x, y) -> {
            double[] p = input.at(x, y);
            return Canvas.scaled(Math.pow(share.at(x, y), 8), new double[] {p[0], p[1], p[2], p[3], 1, dot(p, p)});
        });
    }

    private static Canvas halved(Canvas fine) {
        return new Canvas((fine.width + 1) / 2, (fine.height + 1) / 2, (x, y) -> {
            double[] mean = new double[6];
            for (int cell = 0; cell < 4; cell++) {
                mean = Canvas.sum(1, mean, 0.25, fine.at(2 * x + cell % 2, 2 * y + cell / 2));
            }
            return mean;
        });
    }

    private static Canvas filled(Canvas level, int coarserLevels, double fromAfar) {
        if (coarserLevels == 0) {
            return level;
        }
        Canvas coarser = filled(halved(level), coarserLevels - 1, fromAfar);
        return level.map(
                (x, y) -> Canvas.sum(1, level.at(x, y), fromAfar * (1 - level.at(x, y)[4]), enlarged(coarser, x, y)));
    }

    static double[] enlarged(Canvas coarse, int x, int y) {
        double[] sum = new double[coarse.at(0, 0).length];
        for (int cell = 0; cell < 4; cell++) {
            int column = Math.floorDiv(x - 1, 2) + cell % 2;
            int row = Math.floorDiv(y - 1, 2) + cell / 2;
            sum = Canvas.sum(
                    1,
                    sum,
                    (1 - Math.abs(x / 2.0 - 0.25 - column)) * (1 - Math.abs(y / 2.0 - 0.25 - row)),
                    coarse.at(column, row));
        }
        return sum;
    }

    private static double[] mean(double[] weighted) {
        return Arrays.copyOf(Canvas.scaled(1 / weighted[4], weighted), 4);
    }

    /** Of opaque colours. */
    private static double dot(double[] p, double[] q) {
        return p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
    }
}
