package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.ColourConversion;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A letterbox or a pillarbox. Bars are added after the lens, so no light passes between them and the picture. They are
 * painted over before a frame is rendered, and put back after. Unlike a crop, that keeps every coordinate and map
 * valid.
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
        IntToDoubleFunction fromStart = line -> (double) lit[line] / length;
        IntToDoubleFunction fromEnd = line -> (double) lit[lit.length - 1 - line] / length;
        int first = thickness(fromStart, lit.length);
        int last = thickness(fromEnd, lit.length);
        boolean centred = Math.abs(first - last) <= 0.1 * (first + last);
        boolean thin = Math.max(first, last) <= THICKEST_ALONE * lit.length;
        if (!centred && (!thin || first == 0 || last == 0)) {
            // A dark scene hides one bar's edge. The other bar then gives the thickness of both.
            int seen = first == 0 || last == 0 ? first + last : Math.min(first, last);
            IntToDoubleFunction hidden = seen == first ? fromEnd : fromStart;
            if (seen > SOFT_EDGE
                    && IntStream.range(0, seen - SOFT_EDGE).allMatch(line -> hidden.applyAsDouble(line) <= DARK)) {
                first = seen;
                last = seen;
            } else if (!thin) {
                return new double[2];
            }
        }
        return lit.length - first - last >= THINNEST_PICTURE * lit.length
                ? new double[] {(double) first / lit.length, (double) last / lit.length}
                : new double[2];
    }

    /** In lines. A bar is black at the frame's edge, and ends in a straight line. */
    private static int thickness(IntToDoubleFunction litShare, int lines) {
        int edge = 0;
        while (edge < lines && litShare.applyAsDouble(edge) < LIT) {
            edge++;
        }
        boolean isBar = edge < lines
                && litShare.applyAsDouble(0) <= DARK
                && litShare.applyAsDouble(Math.max(0, edge - SOFT_EDGE)) <= DARK;
        return isBar ? edge : 0;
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
                && rendered.metadata().curve().equals(original.metadata().curve());
        Image bars = sameLight ? ColourConversion.toType(original, rendered.type()) : FrameRows.blankLike(rendered);
        int width = rendered.width();
        int height = rendered.height();
        for (int y = lines(top, height); y < height - lines(bottom, height); y++) {
            FrameRows.copy(rendered, y, bars, y, lines(left, width), width - lines(right, width));
        }
        return bars;
    }
}
