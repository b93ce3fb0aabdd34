package dev.lensfx.internal.lens;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The rays from one light in one colour, on a grid over the upper half of the pupil. The lower half is its mirror
 * image. Between the grid's points a ray is interpolated, which is far cheaper than tracing it.
 */
final class RayFan {
    /** The grid's cells along x, and along y. */
    static final int COLUMNS = 32;

    static final int ROWS = COLUMNS / 2;

    /** A ray's values, in this order. X and Y are where it lands in the upright picture, with x pointing outwards. */
    static final int X = 0;

    static final int Y = 1;
    static final int STOP_X = 2;
    static final int STOP_Y = 3;
    static final int MARGIN = 4;
    static final int VALUES = 5;

    /** By column, row and value. All values are NaN for a ray that could not be traced. */
    final float[] rays = new float[(COLUMNS + 1) * (ROWS + 1) * VALUES];

    /** The part of the entrance pupil's plane that the grid covers, in radii of that pupil. */
    record PupilBox(double left, double right, double top) {
        double area() {
            return 2 * (right - left) * top;
        }
    }

    /** One light, and the lens's settings. The components are the arguments of {@link RayTracer#trace}. */
    record PointLight(RayTracer lens, double tangent, double vergence, double opening, double sensor) {
        /** The part of the pupil through which its light passes; null if there is none. */
        @Nullable
        PupilBox box() {
            // Off the axis, the real pupil can lie well beside the paraxial one.
            double step = 0.08 * opening;
            int steps = (int) Math.min(200, (1.3 * opening + 2 * tangent) / step);
            RayTracer.Ray ray = new RayTracer.Ray();
            double left = Double.MAX_VALUE;
            double right = -Double.MAX_VALUE;
            for (int at = -steps; at <= steps; at++) {
                left = passes(at * step, 0, ray) ? Math.min(left, at * step) : left;
                right = ray.margin >= 0 ? at * step : right;
            }
            double top = 0;
            for (int at = 0; left < right && at <= 4; at++) {
                while (top < 3 && passes(left + (right - left) * (0.2 + 0.15 * at), top, ray)) {
                    top += step;
                }
            }
            return left < right ? new PupilBox(left - 1.5 * step, right + 1.5 * step, top + step) : null;
        }

        private boolean passes(double x, double y, RayTracer.Ray ray) {
            ray.margin = lens.trace(tangent, vergence, x, y, RayTracer.GREEN, opening, ray) ? ray.margin : -1;
            return ray.margin >= 0;
        }
    }

    RayFan(PointLight light, PupilBox box, int colour) {
        RayTracer.Ray ray = new RayTracer.Ray();
        Arrays.fill(rays, Float.NaN);
        for (int point = 0; point < rays.length / VALUES; point++) {
            double x = box.left() + (box.right() - box.left()) * Math.floorDiv(point, ROWS + 1) / COLUMNS;
            double y = box.top() * (point % (ROWS + 1)) / ROWS;
            if (light.lens().trace(light.tangent(), light.vergence(), x, y, colour, light.opening(), ray)) {
                // The sensor's picture is upside down.
                rays[VALUES * point + X] = (float) -(ray.x + ray.slopeX * light.sensor());
                rays[VALUES * point + Y] = (float) -(ray.y + ray.slopeY * light.sensor());
                rays[VALUES * point + STOP_X] = (float) (ray.stopX / light.opening());
                rays[VALUES * point + STOP_Y] = (float) (ray.stopY / light.opening());
                rays[VALUES * point + MARGIN] = (float) ray.margin;
            }
        }
    }

    /** The x of the middle of its light. */
    double centroid() {
        double sum = 0;
        double count = 1e-9;
        for (int at = 0; at < rays.length; at += VALUES) {
            // A ray on the rim counts half, and so does one in the row that the two halves share.
            double weight =
                    Math.min(1, 0.5 + 0.5 * COLUMNS * rays[at + MARGIN]) * (at / VALUES % (ROWS + 1) == 0 ? 0.5 : 1);
            sum += weight > 0 ? weight * rays[at + X] : 0;
            count += weight > 0 ? weight : 0;
        }
        return sum / count;
    }

    /** Moves its centre to 0, and then scales it. */
    void place(double centre, double scale) {
        for (int at = 0; at < rays.length; at += VALUES) {
            rays[at + X] = (float) ((rays[at + X] - centre) * scale);
            rays[at + Y] *= (float) scale;
        }
    }

    /** How far from 0 its light lands, but for a faint tail. */
    double extent() {
        float[] squares = new float[rays.length / VALUES];
        int count = 0;
        for (int at = 0; at < rays.length; at += VALUES) {
            if (rays[at + MARGIN] >= 0) {
                squares[count++] = rays[at + X] * rays[at + X] + rays[at + Y] * rays[at + Y];
            }
        }
        Arrays.sort(squares, 0, count);
        // The outermost ray that passes lies a little inside the rim. A flare's few rays may land far from the rest.
        return count == 0
                ? 0
                : Math.min(
                        1.04 * Math.sqrt(squares[(int) (0.99 * (count - 1))]),
                        1.5 * Math.sqrt(squares[(int) (0.85 * (count - 1))]));
    }
}
