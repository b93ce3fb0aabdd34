package dev.lensfx.effect;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The separation under a matte's soft edge, straight from docs/maths.md. */
final class MatteReference {
    private static final int LEVELS = 6;

    private MatteReference() {}

    static Canvas render(Canvas input, Pictures.Field coverage, UnaryOperator<Canvas> blur) {
        Canvas matte = input.map((x, y) -> new double[] {coverage.at(x, y)});
        Canvas fronts = filled(halved(side(input, matte, 1)), LEVELS - 1);
        Canvas backs = filled(halved(side(input, matte, 0)), LEVELS - 1);
        // The background's colour, then its share.
        Canvas behind = input.map((x, y) -> {
            double given = matte.at(x, y)[0];
            double[] p = input.at(x, y);
            if (given == 0 || given == 1) {
                return new double[] {p[0], p[1], p[2], p[3], 1};
            }
            double[] front = mean(enlarged(fronts, x, y));
            double[] back = mean(enlarged(backs, x, y));
            double around = IntStream.range(0, 9)
                            .mapToDouble(tap -> matte.at(x + tap % 3 - 1, y + tap / 3 - 1)[0])
                            .sum()
                    / 9;
            double trust = (0.02 + Math.pow((around - given) / 0.2, 4)) * (dot(front, front) + dot(back, back));
            double[] contrast = Canvas.sum(1, front, -1, back);
            double[] fromBack = Canvas.sum(1, p, -1, back);
            double cover = Math.max(
                    0, Math.min(1, (dot(fromBack, contrast) + trust * given) / (dot(contrast, contrast) + trust)));
            double[] own = Canvas.sum(
                    1,
                    back,
                    (1 - cover) / (cover * cover + (1 - cover) * (1 - cover)),
                    Canvas.sum(1, fromBack, -cover, contrast));
            return new double[] {own[0], own[1], own[2], own[3], 1 - cover};
        });
        Canvas plain = behind.map((x, y) -> Arrays.copyOf(behind.at(x, y), 4));
        Canvas blurred = blur.apply(plain);
        return input.map((x, y) ->
                Canvas.sum(1, input.at(x, y), behind.at(x, y)[4], Canvas.sum(1, blurred.at(x, y), -1, plain.at(x, y))));
    }

    /** The colour and a weight of 1 where the matte has this value. */
    private static Canvas side(Canvas input, Canvas matte, double value) {
        return input.map((x, y) -> {
            double[] p = input.at(x, y);
            return matte.at(x, y)[0] == value ? new double[] {p[0], p[1], p[2], p[3], 1} : new double[5];
        });
    }

    private static Canvas halved(Canvas fine) {
        return new Canvas((fine.width + 1) / 2, (fine.height + 1) / 2, (x, y) -> {
            double[] mean = new double[5];
            for (int cell = 0; cell < 4; cell++) {
                mean = Canvas.sum(1, mean, 0.25, fine.at(2 * x + cell % 2, 2 * y + cell / 2));
            }
            return mean;
        });
    }

    private static Canvas filled(Canvas level, int coarserLevels) {
        if (coarserLevels == 0) {
            return level;
        }
        Canvas coarser = filled(halved(level), coarserLevels - 1);
        return level.map(
                (x, y) -> Canvas.sum(1, level.at(x, y), 0.9 * (1 - level.at(x, y)[4]), enlarged(coarser, x, y)));
    }

    private static double[] enlarged(Canvas coarse, int x, int y) {
        double[] sum = new double[5];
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
