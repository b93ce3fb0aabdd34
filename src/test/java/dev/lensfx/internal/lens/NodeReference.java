package dev.lensfx.internal.lens;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** A varying bokeh at each pixel of a small picture, whose nodes lie 16 pixels apart. */
final class NodeReference {
    private final Optics optics;
    private final CocSlice slice;
    /** Null for a perfect lens. */
    private final BokehProfile profile;

    private final int width;
    private final int height;
    private final int reach;
    private final Map<List<Integer>, double[][][]> nodes = new HashMap<>();

    NodeReference(Optics optics, CocSlice slice, int width, int height) {
        this.optics = optics;
        this.slice = slice;
        this.profile =
                optics.lens() == null || slice.radius() == 0 ? null : new BokehProfile(optics, optics.lens(), slice);
        this.width = width;
        this.height = height;
        this.reach = optics.reach(slice);
    }

    /** As [column][row] around the centre. Colour 3 is the mean of the others. */
    double[][] weightsAt(int x, int y, int colour) {
        double[][] weights = new double[2 * reach + 1][2 * reach + 1];
        for (int corner = 0; corner < 4; corner++) {
            int nodeX = (x / 16 + corner % 2) * 16;
            int nodeY = (y / 16 + corner / 2) * 16;
            double share = (1 - Math.abs(x + 0.5 - nodeX) / 16) * (1 - Math.abs(y + 0.5 - nodeY) / 16);
            double[][][] node = nodes.computeIfAbsent(
                    List.of(nodeX, nodeY), place -> node(nodeX - width / 2.0, nodeY - height / 2.0));
            for (int own = 0; own < 3; own++) {
                for (int column = 0; column < weights.length; column++) {
                    double part = colour == 3 ? 1 / 3.0 : (own == colour ? 0.99 : 0) + 0.01 / 3;
                    weights[column] = Canvas.sum(1, weights[column], share * part, node[own][column]);
                }
            }
        }
        return weights;
    }

    private double[][][] node(double x, double y) {
        double[][][] node = new double[3][2 * reach + 1][2 * reach + 1];
        for (int colour = 0; colour < 3; colour++) {
            double cells = slice.cells()
                    * (profile == null && (colour == 1) != (slice.radius() > 0) ? 1 - 0.14 * optics.fringe() : 1);
            double[][] stop = optics.stop().in(colour).weights(cells);
            double total = 0;
            for (int dx = -reach; dx <= reach; dx++) {
                for (int dy = -reach; dy <= reach; dy++) {
                    double light =
                            profile == null ? perfect(stop, cells, x, y, dx, dy) : traced(stop, colour, x, y, dx, dy);
                    node[colour][reach + dx][reach + dy] = light;
                    total += light;
                }
            }
            for (int column = 0; column <= 2 * reach; column++) {
                node[colour][column] = Canvas.scaled(1 / total, node[colour][column]);
            }
        }
        return node;
    }

    /** The stop, turned in front of the focus, and what the barrel leaves of it. */
    private double perfect(double[][] stop, double cells, double x, double y, int dx, int dy) {
        int half = stop.length / 2;
        int turn = slice.radius() > 0 ? 1 : -1;
        double radius = cells * optics.stop().farthest();
        double barrel = radius + Math.sqrt(0.5);
        double lean = 2 * 1.2 * optics.catEye() * radius * Math.abs(dx * x + dy * y) * 2 / Math.hypot(width, height);
        double left = Math.max(0, Math.min(1, 1 + (barrel * barrel - dx * dx - dy * dy - lean) / (2 * barrel)));
        return Math.max(Math.abs(dx), Math.abs(dy)) > half
                ? 0
                : stop[half + turn * dx][half + turn * dy] * (optics.catEye() == 0 ? 1 : left);
    }

    private double traced(double[][] stop, int colour, double x, double y, int dx, int dy) {
        double along = Math.min(1, 2 * Math.hypot(x, y) / Math.hypot(width, height)) * (TracedLens.FIELDS - 1);
        int field = Math.min((int) along, TracedLens.FIELDS - 2);
        double[] place = turned(dx * optics.stretch()[0], dy * optics.stretch()[1], -Math.atan2(y, x));
        return (1 - (along - field)) * lightAt(field, colour, place, stop, Math.atan2(y, x))
                + (along - field) * lightAt(field + 1, colour, place, stop, Math.atan2(y, x));
    }

    private double lightAt(int field, int colour, double[] place, double[][] stop, double angle) {
        BiFunction<float[], Integer, Double> texel = (values, channel) -> bilinear(
                1.5 * place[0],
                1.5 * Math.abs(place[1]),
                (x, y) -> Math.abs(x) > profile.extent || y > profile.extent
                        ? 0
                        : values[profile.indexOf(field, x, y) + channel]);
        if (profile.places.length == 0) {
            return texel.apply(profile.light, colour);
        }
        double weight = Math.max(1e-20, texel.apply(profile.places, 2));
        double[] passed = turned(
                texel.apply(profile.places, 0) / weight,
                (place[1] < 0 ? -1 : 1) * texel.apply(profile.places, 1) / weight,
                angle);
        int half = stop.length / 2;
        return texel.apply(profile.light, colour)
                * bilinear(
                        passed[0],
                        passed[1],
                        (x, y) -> Math.max(Math.abs(x), Math.abs(y)) > half ? 0 : stop[half + x][half + y]);
    }

    private static double[] turned(double x, double y, double angle) {
        return new double[] {x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)};
    }

    private static double bilinear(double x, double y, Pictures.Field cells) {
        double sum = 0;
        for (int corner = 0; corner < 4; corner++) {
            int column = (int) Math.floor(x) + corner % 2;
            int row = (int) Math.floor(y) + corner / 2;
            sum += (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) * cells.at(column, row);
        }
        return sum;
    }
}
