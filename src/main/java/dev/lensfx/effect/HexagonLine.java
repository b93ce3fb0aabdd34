package dev.lensfx.effect;

import dev.lensfx.opencl.Table;
import java.nio.Buffer;
import java.nio.IntBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The taps along one line from a hexagon's centre, as kernels/common/hexagon.cl reads them. The line is cut into steps of
 * one pixel, with a bilinear tap in the middle of each: at their starts, the rhombi would overlap in a bright Y.
 *
 * @param degrees counter-clockwise from straight up
 * @param masked whether each pixel cuts the line to its own radius. Otherwise that is done here, and taps on one pixel merge.
 */
record HexagonLine(double degrees, double radius, boolean masked) implements Table {
    private record Place(int dx, int dy, int step) {}

    @Override
    public Buffer values() {
        Map<Place, Double> weights = new LinkedHashMap<>();
        if (!masked && radius < 1) {
            weights.put(new Place(0, 0, 0), 1 - radius);
        }
        for (int step = 0; step < radius; step++) {
            double x = -Math.sin(Math.toRadians(degrees)) * (step + 0.5);
            double y = -Math.cos(Math.toRadians(degrees)) * (step + 0.5);
            double share = masked ? 1 : Math.min(1, radius - step) / Math.max(1, radius);
            for (int corner = 0; corner < 4; corner++) {
                int dx = (int) Math.floor(x) + corner % 2;
                int dy = (int) Math.floor(y) + corner / 2;
                double bilinear = (1 - Math.abs(x - dx)) * (1 - Math.abs(y - dy));
                if (bilinear > 1e-9) {
                    weights.merge(new Place(dx, dy, masked ? step : 0), share * bilinear, Double::sum);
                }
            }
        }
        IntBuffer taps = IntBuffer.allocate(4 * (weights.size() + 1));
        weights.forEach((place, weight) -> put(taps, place, weight.floatValue(), place.step()));
        put(taps, new Place(0, 0, 0), 0, Float.MAX_VALUE);
        return taps.rewind();
    }

    private static void put(IntBuffer taps, Place place, float weight, float start) {
        taps.put(place.dx()).put(place.dy()).put(Float.floatToIntBits(weight)).put(Float.floatToIntBits(start));
    }
}
