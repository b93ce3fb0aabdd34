package dev.lensfx.internal.effects;

import static dev.lensfx.internal.device.ConstantTable.bits;

import dev.lensfx.internal.device.ConstantTable;
import java.nio.Buffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The taps along one line from a hexagon's centre, as kernels/common/hexagon.cl reads them. The line is three pixels
 * wide, with a quadratic B-spline across it and soft ends: two lines of bilinear taps cross in a moiré of up to 30 %.
 * Its start is half covered, or the rhombi would overlap in a bright Y.
 *
 * @param degrees counter-clockwise from straight up
 * @param masked whether each pixel cuts the line to its own radius; otherwise that is done here
 * @param rows that a work-item computes
 */
record HexagonLine(double degrees, double radius, boolean masked, int rows) implements ConstantTable {
    /** The width of the line's soft ends, in pixels. */
    static final float SOFTNESS = 1.5f;

    /** {@code along} is the distance from the centre in the line's direction. */
    private record LineTap(int dx, int dy, double weight, double along) {}

    @Override
    public Buffer values() {
        return masked ? inOrder(taps()) : weighted(taps()).values();
    }

    private List<LineTap> taps() {
        double x = -Math.sin(Math.toRadians(degrees));
        double y = -Math.cos(Math.toRadians(degrees));
        boolean flat = Math.abs(x) >= Math.abs(y);
        double major = flat ? x : y;
        List<LineTap> taps = new ArrayList<>();
        for (int step = -3; step < radius + 3; step++) {
            int ahead = major > 0 ? step : -step;
            double middle = ahead * (flat ? y : x) / major;
            for (int aside = (int) Math.round(middle) - 1; aside <= Math.round(middle) + 1; aside++) {
                double off = Math.abs(aside - middle);
                double spline = off < 0.5 ? 0.75 - off * off : (1.5 - off) * (1.5 - off) / 2;
                int dx = flat ? ahead : aside;
                int dy = flat ? aside : ahead;
                LineTap tap = new LineTap(dx, dy, spline / Math.abs(major), dx * x + dy * y);
                if (cut(tap) > 1e-12) {
                    taps.add(tap);
                }
            }
        }
        return taps;
    }

    private static double past(double distance) {
        return Math.max(0, Math.min(1, distance / SOFTNESS + 0.5));
    }

    private double cut(LineTap tap) {
        return tap.weight() * (past(tap.along()) - past(tap.along() - radius));
    }

    private Buffer inOrder(List<LineTap> taps) {
        taps.sort(Comparator.comparingDouble(LineTap::along));
        IntBuffer table =
                IntBuffer.allocate(4 + 5 * (taps.size() + 1)).put(weighted(taps).box());
        for (LineTap tap : taps) {
            table.put(tap.dx())
                    .put(tap.dy())
                    .put(bits(tap.weight()))
                    .put(bits(past(tap.along())))
                    .put(bits(tap.along() - SOFTNESS / 2));
        }
        return table.put(table.capacity() - 1, bits(Float.MAX_VALUE)).rewind();
    }

    /** Cut to the radius. A line under a pixel long is topped up with the centre. */
    private Stencil weighted(List<LineTap> taps) {
        List<Stencil.Tap> weighted = new ArrayList<>(List.of(new Stencil.Tap(0, 0, Math.max(0, 1 - radius))));
        for (LineTap tap : taps) {
            weighted.add(new Stencil.Tap(tap.dx(), tap.dy(), cut(tap)));
        }
        return new Stencil(weighted, rows);
    }
}
