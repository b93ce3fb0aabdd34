package dev.lensfx.internal.effects.lens;

import static dev.lensfx.Canvas.scaled;
import static dev.lensfx.Canvas.sum;

import dev.lensfx.Canvas;
import dev.lensfx.image.BlurMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
        Aperture aperture = new Aperture(blades, 0, degrees, 1, 0, null);
        LensReference reference = new LensReference(input, blur);
        // Premultiplied RGBA, then the cover.
        Canvas picture = input.map((x, y) -> new double[5]);
        List<List<Sample>> samples = new ArrayList<>();
        for (int index = 0; index < input.width * input.height; index++) {
            samples.add(reference.split(index % input.width, index / input.width));
        }
        for (Slices.Slice slice : Slices.between(blur.min(), blur.max(), aperture)) {
            Canvas layer = input.map((x, y) -> layer(samples.get(y * input.width + x), slice));
            double[][] weights = aperture.weights(Math.abs(slice.radius()));
            Canvas behind = picture;
            picture = input.map((x, y) -> {
                double[] blurred = gather(layer, x, y, weights, slice.radius() > 0 ? -1 : 1);
                double[] spread = scaled(1 / Math.max(blurred[5], 1e-12), Arrays.copyOf(blurred, 5));
                return sum(1, spread, 1 - spread[4], behind.at(x, y));
            });
        }
        Canvas covered = picture;
        return input.map((x, y) -> scaled(1 / covered.at(x, y)[4], covered.at(x, y)));
    }

    /** Weighted RGBA, the weight, and the weight of all that is in the slice or behind it. */
    private static double[] layer(List<Sample> samples, Slices.Slice slice) {
        double[] layer = new double[6];
        for (Sample sample : samples) {
            double visible = ramp(slice.nearer(), slice.radius(), sample.radius());
            if (slice.skirt() < slice.nearer()) {
                visible = Math.max(visible, 0.01 * ramp(slice.skirt(), slice.nearer(), sample.radius()));
            }
            double member = visible - ramp(slice.radius(), slice.farther(), sample.radius());
            double[] c = sample.colour();
            layer = sum(1, layer, sample.share(), new double[] {
                member * c[0], member * c[1], member * c[2], member * c[3], member, visible
            });
        }
        return layer;
    }

    private static double ramp(double from, double to, double value) {
        return Math.max(0, Math.min(1, (value - from) / (to - from)));
    }

    private static double[] gather(Canvas layer, int x, int y, double[][] weights, int direction) {
        int reach = weights.length / 2;
        double[] total = new double[6];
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
        double[] byDepth = new double[2];
        for (int dy = -2; dy <= 2; dy++) {
            for (int dx = -2; dx <= 2; dx++) {
                int side = radii.at(x + dx, y + dy)[0] < middle ? 0 : 1;
                double weight = Math.exp(-(dx * dx + dy * dy) / 2.0) * (isEdge(x + dx, y + dy) ? 0.02 : 1);
                colours[side] = sum(1, colours[side], weight, input.at(x + dx, y + dy));
                totals[side] += weight;
                byDepth[side] += Math.exp(-(dx * dx + dy * dy) / 0.6);
            }
        }
        double[] front = scaled(1 / totals[0], colours[0]);
        double[] back = scaled(1 / totals[1], colours[1]);
        double[] contrast = sum(1, front, -1, back);
        double[] fromBack = sum(1, input.at(x, y), -1, back);
        double cover = ramp(
                0,
                1,
                (dot(fromBack, contrast) + 0.01 * byDepth[0] / (byDepth[0] + byDepth[1]))
                        / (dot(contrast, contrast) + 0.01));
        double[] rest = scaled(1 / (cover * cover + (1 - cover) * (1 - cover)), sum(1, fromBack, -cover, contrast));
        double share = Math.max(1 - cover, 0.001);
        return List.of(
                new Sample(sum(1, front, cover, rest), radius < middle ? radius : ranges.at(x, y)[0], 1 - share),
                new Sample(sum(1, back, 1 - cover, rest), radius < middle ? ranges.at(x, y)[1] : radius, share));
    }

    private static double dot(double[] p, double[] q) {
        return p[0] * q[0] + p[1] * q[1] + p[2] * q[2] + p[3] * q[3];
    }
}
