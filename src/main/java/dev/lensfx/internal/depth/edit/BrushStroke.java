package dev.lensfx.internal.depth.edit;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.Pixels;
import java.util.List;

/**
 * A stroke of the brush, which gives all that it touches the depth of one point.
 *
 * @param radius as a share of the picture's longer side
 */
public record BrushStroke(NormalizedPoint picked, double radius, List<NormalizedPoint> path) {
    /** Paints a map's values in place. Its edge is hard, as a depth edge is. */
    public void paint(Image values) {
        int width = values.width();
        int height = values.height();
        float[] all = (float[]) Pixels.array(values);
        float depth = values.sample(within(picked.x() * width, width), within(picked.y() * height, height), 0);
        double reach = Math.max(0.75, radius * Math.max(width, height));
        NormalizedPoint from = path.get(0);
        for (NormalizedPoint to : path) {
            double x0 = from.x() * width;
            double y0 = from.y() * height;
            double dx = to.x() * width - x0;
            double dy = to.y() * height - y0;
            for (int y = within(y0 + Math.min(0, dy) - reach, height);
                    y <= within(y0 + Math.max(0, dy) + reach, height);
                    y++) {
                for (int x = within(x0 + Math.min(0, dx) - reach, width);
                        x <= within(x0 + Math.max(0, dx) + reach, width);
                        x++) {
                    double along = Math.max(
                            0, Math.min(1, ((x + 0.5 - x0) * dx + (y + 0.5 - y0) * dy) / (dx * dx + dy * dy + 1e-12)));
                    double offX = x + 0.5 - x0 - along * dx;
                    double offY = y + 0.5 - y0 - along * dy;
                    if (offX * offX + offY * offY <= reach * reach) {
                        all[y * width + x] = depth;
                    }
                }
            }
            from = to;
        }
    }

    private static int within(double place, int length) {
        return (int) Math.max(0, Math.min(length - 1, place));
    }
}
