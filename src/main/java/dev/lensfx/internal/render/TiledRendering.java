package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.Region;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Renders parts of one result on the devices. What has been rendered is kept, so a pan renders only what it uncovers.
 */
final class TiledRendering implements Rendering {

    /** What has been rendered is tracked in squares of this side, in pixels. */
    private static final int CELL = 32;

    private final RenderContext context;
    private final TiledRenderer renderer;
    private final BitSet renderedCells = new BitSet();
    private @Nullable Image pixels;

    TiledRendering(RenderContext context, TiledRenderer renderer) {
        this.context = context;
        this.renderer = renderer;
    }

    @Override
    public Image render(@Nullable Region part, DoubleConsumer progress) {
        Region whole = renderer.whole();
        if (part == null) {
            return context.run(renderer, whole, progress);
        }
        int columns = NdRange.ceilDiv(whole.width(), CELL);
        IntSummaryStatistics xs = new IntSummaryStatistics();
        IntSummaryStatistics ys = new IntSummaryStatistics();
        for (int y = part.y() / CELL; y * CELL < part.y() + part.height(); y++) {
            for (int x = part.x() / CELL; x * CELL < part.x() + part.width(); x++) {
                if (!renderedCells.get(y * columns + x)) {
                    xs.accept(x);
                    ys.accept(y);
                }
            }
        }
        if (pixels == null || xs.getCount() > 0) {
            Region missing = new Region(
                    xs.getMin() * CELL,
                    ys.getMin() * CELL,
                    (xs.getMax() + 1 - xs.getMin()) * CELL,
                    (ys.getMax() + 1 - ys.getMin()) * CELL);
            pixels = context.run(renderer, missing.within(whole), progress);
            for (int y = ys.getMin(); y <= ys.getMax(); y++) {
                renderedCells.set(y * columns + xs.getMin(), y * columns + xs.getMax() + 1);
            }
        }
        return Drawing.cropped(pixels, part);
    }
}
