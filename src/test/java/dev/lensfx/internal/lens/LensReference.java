package dev.lensfx.internal.lens;

import static dev.lensfx.Canvas.scaled;
import static dev.lensfx.Canvas.sum;

import dev.lensfx.Canvas;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.setting.SettingValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The lens method at full resolution, each slice convolved over the whole picture. It guesses nothing that is hidden.
 */
public final class LensReference {
    private record Sample(double[] colour, double radius, double share) {}

    private final Canvas input;
    private final Canvas radii;
    private final Canvas ranges;

    private LensReference(Canvas input, BlurMap blur) {
        this.input = input;
        this.radii = input.map((x, y) -> new double[] {blur.radiusAt(x, y)});
        this.ranges = input.map((x, y) -> {
            double[] range = {Double.MAX_VALUE, -Double.MAX_VALUE};
            for (int tap = 0; tap < 9; tap++) {
                range[0] = Math.min(range[0], radii.at(x + tap % 3 - 1, y + tap / 3 - 1)[0]);
                range[1] = Math.max(range[1], radii.at(x + tap % 3 - 1, y + tap / 3 - 1)[0]);
            }
            return range;
        });
    }

    public static Canvas render(Canvas input, BlurMap blur, int blades, double degrees) {
        return render(
                input, blur, SettingValues.NONE.with(Aperture.BLADES, blades).with(CommonSettings.ANGLE, degrees));
    }

    /** With the blades, the angle, the rim, the obstruction, the cat's eye and the fringe of these values. */
    public static Canvas render(Canvas input, BlurMap blur, SettingValues values) {
        Optics optics = Optics.of(values, null, null);
        if (optics.varies()) {
            return render(input, blur, optics);
        }
        Canvas all = joined(input, blur, optics);
        return input.map((x, y) -> limited(scaled(1 / all.at(x, y)[4], all.at(x, y)), all.at(x, y)[6]));
    }

    /** With a bokeh that varies. Each colour is composited with its own cover, and then scaled to the common one. */
    static Canvas render(Canvas input, BlurMap blur, Optics optics) {
        LensReference reference = new LensReference(input, blur);
        List<List<Sample>> samples = IntStream.range(0, input.width * input.height)
                .mapToObj(index -> reference.split(index % input.width, index / input.width))
                .toList();
        Canvas picture = input.map((x, y) -> new double[7]);
        for (CocSlice slice : CocSlices.between(blur.min(), blur.max(), optics, Math.max(input.width, input.height))) {
            int apron = optics.reach(slice);
            Canvas layer = new Canvas(
                    input.width + 2 * apron,
                    input.height + 2 * apron,
                    (x, y) -> layer(reference.samplesAt(samples, x - apron, y - apron), slice));
            NodeReference nodes = new NodeReference(optics, slice, input.width, input.height);
            Canvas behind = picture;
            picture = input.map((x, y) -> {
                double[][] joined = new double[4][];
                for (int colour = 0; colour < 4; colour++) {
                    double[] blurred = gather(layer, x + apron, y + apron, nodes.weightsAt(x, y, colour), -1);
                    double[] spread = scaled(1 / Math.max(blurred[6], 1e-12), blurred);
                    joined[colour] = sum(1, spread, 1 - spread[4], behind.at(x, y));
                    joined[colour][6] = behind.at(x, y)[6] + blurred[4];
                }
                for (int colour = 0; colour < 3; colour++) {
                    joined[3][colour] = joined[colour][colour] * joined[3][4] / Math.max(joined[colour][4], 1e-30);
                }
                return joined[3];
            });
        }
        Canvas all = picture;
        return input.map((x, y) -> limited(scaled(1 / all.at(x, y)[4], all.at(x, y)), all.at(x, y)[6]));
    }

    private static double[] limited(double[] p, double received) {
        double seen = Math.min(1, received);
        return dimmed(p, seen + (1 - seen) * Math.min(1, 3 * p[5] * p[5] / Math.max(brightness(p), 1e-30)));
    }

    private static Canvas joined(Canvas input, BlurMap blur, Optics optics) {
        Aperture aperture = optics.aperture();
        LensReference reference = new LensReference(input, blur);
        // Premultiplied RGBA, the cover, the root of the brightness, and the weight that was received.
        Canvas picture = input.map((x, y) -> new double[7]);
        List<List<Sample>> samples = new ArrayList<>();
        for (int index = 0; index < input.width * input.height; index++) {
            samples.add(reference.split(index % input.width, index / input.width));
        }
        for (CocSlice slice : CocSlices.between(blur.min(), blur.max(), optics, Math.max(input.width, input.height))) {
            int apron = aperture.reach(Math.abs(slice.radius()));
            Canvas layer = new Canvas(
                    input.width + 2 * apron,
                    input.height + 2 * apron,
                    (x, y) -> layer(reference.samplesAt(samples, x - apron, y - apron), slice));
            double[][] weights = aperture.weights(Math.abs(slice.radius()));
            Canvas behind = picture;
            picture = input.map((x, y) -> {
                double[] blurred = gather(layer, x + apron, y + apron, weights, slice.radius() > 0 ? -1 : 1);
                double[] spread = scaled(1 / Math.max(blurred[6], 1e-12), blurred);
                double[] joined = sum(1, spread, 1 - spread[4], behind.at(x, y));
                joined[6] = behind.at(x, y)[6] + blurred[4];
                return joined;
            });
        }
        return picture;
    }

    /** Outside the picture, those of the nearest edge pixel, at most 10 times as bright as its surface beside it. */
    private List<Sample> samplesAt(List<List<Sample>> samples, int x, int y) {
        int column = Math.max(0, Math.min(input.width - 1, x));
        int row = Math.max(0, Math.min(input.height - 1, y));
        List<Sample> held = new ArrayList<>();
        for (Sample own : samples.get(row * input.width + column)) {
            double dimming = 1;
            for (int side = -1; side <= 1 && (x != column || y != row); side += 2) {
                int outX = Math.abs(x - column);
                int outY = Math.abs(y - row);
                boolean corner = outX > 0 && outY > 0;
                int otherX =
                        beside(column, side * (int) Math.ceil(corner ? (outX + outY) / 2.0 : outY / 6.0), input.width);
                int otherY =
                        beside(row, side * (int) Math.ceil(corner ? (outX + outY) / 2.0 : outX / 6.0), input.height);
                Sample other = samples.get(otherY * input.width + otherX).get(0);
                double[] c = own.colour();
                double[] d = other.colour();
                double ceiling = 10 * Math.max(0, d[0] + d[1] + d[2]) * c[3];
                double brightness = (c[0] + c[1] + c[2]) * d[3];
                if (Math.abs(other.radius() - own.radius()) < 2.5 + Math.abs(own.radius()) / 4
                        && brightness > ceiling) {
                    dimming = Math.min(dimming, ceiling / brightness);
                }
            }
            held.add(new Sample(dimmed(own.colour(), dimming), own.radius(), own.share()));
        }
        return held;
    }

    private static int beside(int place, int step, int length) {
        return Math.max(
                0, Math.min(length - 1, place + step < 0 || place + step >= length ? place - 2 * step : place + step));
    }

    private static double[] dimmed(double[] p, double factor) {
        return new double[] {factor * p[0], factor * p[1], factor * p[2], p[3]};
    }

    private static double brightness(double[] p) {
        return Math.max(0, p[0] + p[1] + p[2]) * ramp(0, 1, p[3]);
    }

    private static double brightest(double[] p) {
        return Math.max(p[0], Math.max(p[1], p[2]));
    }

    /**
     * Weighted RGBA, the weight, the weighted root of the brightness, and the weight of all that is in the slice or
     * behind it.
     */
    private static double[] layer(List<Sample> samples, CocSlice slice) {
        double[] layer = new double[7];
        for (Sample sample : samples) {
            double visible = ramp(slice.nearer(), slice.radius(), sample.radius());
            if (slice.overlapEnd() < slice.nearer()) {
                visible = Math.max(visible, 0.01 * ramp(slice.overlapEnd(), slice.nearer(), sample.radius()));
            }
            double member = visible - ramp(slice.radius(), slice.farther(), sample.radius());
            double[] c = sample.colour();
            layer = sum(1, layer, sample.share(), new double[] {
                member * c[0],
                member * c[1],
                member * c[2],
                member * c[3],
                member,
                member * Math.sqrt(brightness(c)),
                visible
            });
        }
        return layer;
    }

    private static double ramp(double from, double to, double value) {
        return Math.max(0, Math.min(1, (value - from) / (to - from)));
    }

    private static double[] gather(Canvas layer, int x, int y, double[][] weights, int direction) {
        int reach = weights.length / 2;
        double[] total = new double[7];
        for (int dy = -reach; dy <= reach; dy++) {
            for (int dx = -reach; dx <= reach; dx++) {
                double[] tap = layer.at(x + direction * dx, y + direction * dy);
                for (int plane = 0; plane < total.length; plane++) {
                    total[plane] += weights[dx + reach][dy + reach] * tap[plane];
                }
            }
        }
        return total;
    }

    private boolean isEdge(int x, int y) {
        return ranges.at(x, y)[1] - ranges.at(x, y)[0] > 2.5;
    }

    private List<Sample> split(int x, int y) {
        double radius = radii.at(x, y)[0];
        if (!isEdge(x, y)) {
            return List.of(new Sample(input.at(x, y), radius, 1));
        }
        double middle = (ranges.at(x, y)[0] + ranges.at(x, y)[1]) / 2;
        double[][] colours = new double[2][4];
        double[] totals = new double[2];
        double[] squares = new double[2];
        double[] byDepth = new double[2];
        for (int dy = -2; dy <= 2; dy++) {
            for (int dx = -2; dx <= 2; dx++) {
                int side = radii.at(x + dx, y + dy)[0] < middle ? 0 : 1;
                double weight = Math.exp(-(dx * dx + dy * dy) / 2.0)
                        * (isEdge(x + dx, y + dy) ? 0.02 : 1)
                        / Math.pow(Math.max(1, brightest(input.at(x + dx, y + dy))), 2);
                squares[side] += weight * dot(input.at(x + dx, y + dy), input.at(x + dx, y + dy));
                colours[side] = sum(1, colours[side], weight, input.at(x + dx, y + dy));
                totals[side] += weight;
                byDepth[side] += Math.exp(-(dx * dx + dy * dy) / 0.6);
            }
        }
        double[] front = scaled(1 / totals[0], colours[0]);
        double[] back = scaled(1 / totals[1], colours[1]);
        double[] contrast = sum(1, front, -1, back);
        double[] fromBack = sum(1, input.at(x, y), -1, back);
        double doubt = 0.01
                + 4
                        * Math.max(
                                0,
                                squares[0] / totals[0]
                                        - dot(front, front)
                                        + squares[1] / totals[1]
                                        - dot(back, back)
                                        - 0.01 * dot(contrast, contrast));
        double cover = ramp(
                0,
                1,
                (dot(fromBack, contrast) + doubt * byDepth[0] / (byDepth[0] + byDepth[1]))
                        / (dot(contrast, contrast) + doubt));
        double stray = ramp(2, 6, brightest(input.at(x, y)) / Math.max(1, Math.max(brightest(front), brightest(back))));
        cover += stray * stray * (3 - 2 * stray) * ((radius < middle ? 1 : 0) - cover);
        double[] rest = scaled(1 / (cover * cover + (1 - cover) * (1 - cover)), sum(1, fromBack, -cover, contrast));
        double share = Math.max(1 - cover, 0.001);
        return List.of(
                new Sample(sum(1, front, cover, rest), radius < middle ? radius : ranges.at(x, y)[0], 1 - share),
                new Sample(sum(1, back, 1 - cover, rest), radius < middle ? ranges.at(x, y)[1] : radius, share));
    }

    private static double dot(double[] p, double[] q) {
        return p[0] * q[0] + p[1] * q[1] + p[2] * q[2] + p[3] * q[3];
    }

    /** A mean over a disc, in which each pixel has the weight that follows its colour. */
    public static Canvas weightedDisc(Canvas colourAndWeight, double radius) {
        double[][] weights = Aperture.of(SettingValues.NONE, null).weights(radius);
        Canvas weighted = colourAndWeight.map((x, y) -> {
            double[] p = colourAndWeight.at(x, y);
            return scaled(p[4], new double[] {p[0], p[1], p[2], p[3], 1, 0, 0});
        });
        return weighted.map((x, y) -> {
            double[] total = gather(weighted, x, y, weights, 1);
            return Arrays.copyOf(scaled(1 / Math.max(total[4], 1e-12), total), 4);
        });
    }
}
