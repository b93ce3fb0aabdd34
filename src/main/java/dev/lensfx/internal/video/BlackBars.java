package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.colour.ColourConversion;
import dev.lensfx.internal.pixels.Pixels;
import java.util.function.IntToDoubleFunction;

/**
 * A letterbox or a pillarbox. Bars are added after the lens, so no light passes between them and the picture. They are
 * painted over before a frame is rendered, and put back after. Unlike a crop, that keeps every coordinate and map valid.
 *
 * <p>Each bar's thickness is a share of the frame's height or width, so that it applies to a map of any size.
 */
public record BlackBars(double top, double bottom, double left, double right) {
    static final BlackBars NONE = new BlackBars(0, 0, 0, 0);

    /** The picture begins at a line of which this share is lit in some frame. Subtitles in a bar light less. */
    private static final double LIT = 0.5;

    /** A line with no more than this share lit is black. */
    private static final double DARK = 0.05;

    /** Scaling and compression soften a bar's edge over so many lines. */
    private static final int SOFT_EDGE = 3;

    /** A thicker bar needs its like on the other side. Otherwise it may be a night sky. */
    private static final double THICKEST_ALONE = 1 / 6.0;

    private static final double THINNEST_PICTURE = 0.25;

    /** From the most pixels above black that each row, and each column, has in any frame. */
    static BlackBars find(int[] litInRows, int[] litInColumns) {
        double[] rows = pair(litInRows, litInColumns.length);
        double[] columns = pair(litInColumns, litInRows.length);
        return new BlackBars(rows[0], rows[1], columns[0], columns[1]);
    }

    private static double[] pair(int[] lit, int length) {
        double first = thickness(line -> (double) lit[line] / length, lit.length);
        double last = thickness(line -> (double) lit[lit.length - 1 - line] / length, lit.length);
        boolean centred = Math.abs(first - last) <= 0.1 * (first + last);
        boolean plausible =
                (centred || Math.max(first, last) <= THICKEST_ALONE) && 1 - first - last >= THINNEST_PICTURE;
        return plausible ? new double[] {first, last} : new double[2];
    }

    /** A bar is black at the frame's edge, and ends in a straight line. */
    private static double thickness(IntToDoubleFunction litShare, int lines) {
        int edge = 0;
        while (edge < lines && litShare.applyAsDouble(edge) < LIT) {
            edge++;
        }
        boolean isBar = edge < lines
                && litShare.applyAsDouble(0) <= DARK
                && litShare.applyAsDouble(Math.max(0, edge - SOFT_EDGE)) <= DARK;
        return isBar ? (double) edge / lines : 0;
    }

    public boolean isEmpty() {
        return top + bottom + left + right == 0;
    }

    /** Rounded up, since a smaller map mixes bar and picture in the line between them. */
    private static int lines(double share, int side) {
        return (int) Math.ceil(share * side - 1e-6);
    }

    /** A copy of a frame or a map, in which the picture's outermost pixels are repeated across the bars. */
    public Image paintOver(Image frame) {
        int firstRow = lines(top, frame.height());
        int lastRow = frame.height() - 1 - lines(bottom, frame.height());
        int firstColumn = lines(left, frame.width());
        int lastColumn = frame.width() - 1 - lines(right, frame.width());
        if (isEmpty() || firstRow > lastRow || firstColumn > lastColumn) {
            return frame;
        }
        Image painted = FrameRows.blankLike(frame);
        for (int y = 0; y < frame.height(); y++) {
            FrameRows.copy(frame, Math.max(firstRow, Math.min(lastRow, y)), painted, y, 0, frame.width());
            FrameRows.repeat(painted, y, firstColumn, 0, firstColumn);
            FrameRows.repeat(painted, y, lastColumn, lastColumn + 1, frame.width());
        }
        return painted;
    }

    /** Puts the bars back into a rendered frame, with any subtitles in them. A map or a preview gets plain black. */
    public Image restore(Image rendered, Image original) {
        if (isEmpty()) {
            return rendered;
        }
        boolean sameLight = rendered.channels() == original.channels()
                && Pixels.metadata(rendered)
                        .curve()
                        .equals(Pixels.metadata(original).curve());
        Image bars = sameLight ? ColourConversion.toType(original, rendered.type()) : FrameRows.blankLike(rendered);
        int width = rendered.width();
        int height = rendered.height();
        for (int y = lines(top, height); y < height - lines(bottom, height); y++) {
            FrameRows.copy(rendered, y, bars, y, lines(left, width), width - lines(right, width));
        }
        return bars;
    }
}
