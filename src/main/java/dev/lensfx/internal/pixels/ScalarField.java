package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One number for each pixel of a picture, such as its disparity or its blur radius. It keeps the resolution in which
 * it was made, and is enlarged only where it is read, so a tile costs the memory of a tile.
 *
 * @param cells a grey float picture that spans the field
 * @param outlines redraws the pixels at which bilinear interpolation would cross an edge; null to leave them
 */
public record ScalarField(
        Image cells, int width, int height, @Nullable Outlines outlines) {
    /** The rows that one thread takes at a time. */
    private static final int BAND = 32;

    /** An edge-aware upsampling. It knows where the edges are, and so serves any values on the same cells. */
    public interface Outlines {
        /** For one thread, and one set of columns. */
        RowPainter along(float[] cells, SampleAxis columns);
    }

    /** Draws the edges, a row at a time. */
    public interface RowPainter {
        /** Overwrites the samples at the edges in row {@code y} of the picture, which start at {@code first}. */
        void paint(int y, float[] samples, int first);
    }

    /** With a cell for each pixel. */
    public static ScalarField of(Image values) {
        return new ScalarField(values, values.width(), values.height(), null);
    }

    /** Other values with the same edges. */
    public ScalarField with(Image otherCells) {
        return new ScalarField(otherCells, width, height, outlines);
    }

    public boolean isEnlarged() {
        return cells.width() != width || cells.height() != height;
    }

    public float at(int x, int y) {
        return isEnlarged()
                ? crop(new Region(Objects.checkIndex(x, width), Objects.checkIndex(y, height), 1, 1))
                        .sample(0, 0, 0)
                : cells.sample(x, y, 0);
    }

    public Image whole() {
        return isEnlarged() ? crop(new Region(0, 0, width, height)) : cells;
    }

    public Image crop(Region part) {
        return sampled(part.width(), part.height(), x -> part.x() + x, y -> part.y() + y);
    }

    /** By nearest neighbour, since an average across an edge would be a surface that is not there. */
    public Image resized(int columns, int rows) {
        return sampled(columns, rows, x -> (int) ((x + 0.5) * width / columns), y -> (int) ((y + 0.5) * height / rows));
    }

    /** A grid of its pixels. The functions give each column's and each row's place, in ascending order. */
    public Image sampled(int columns, int rows, IntUnaryOperator xOf, IntUnaryOperator yOf) {
        SampleAxis across = new SampleAxis(IntStream.range(0, columns).map(xOf).toArray(), width, cells.width());
        float[] values = (float[]) Pixels.array(cells);
        float[] samples = new float[Math.multiplyExact(columns, rows)];
        IntStream.range(0, (rows + BAND - 1) / BAND).parallel().forEach(band -> {
            RowPainter edges = outlines == null ? null : outlines.along(values, across);
            for (int row = band * BAND; row < Math.min(rows, (band + 1) * BAND); row++) {
                int y = yOf.applyAsInt(row);
                if (isEnlarged()) {
                    interpolate(values, across, y, samples, row * columns);
                } else {
                    for (int column = 0; column < columns; column++) {
                        samples[row * columns + column] = values[y * width + across.pixels[column]];
                    }
                }
                if (edges != null) {
                    edges.paint(y, samples, row * columns);
                }
            }
        });
        return Pixels.adopt(columns, rows, 1, FloatBuffer.wrap(samples));
    }

    /** As OpenCV's INTER_LINEAR, which cannot enlarge a part of a picture. */
    private void interpolate(float[] values, SampleAxis across, int y, float[] samples, int first) {
        double place = SampleAxis.placeOf(y, height, cells.height());
        float down = (float) (place - (int) place);
        int below = place < cells.height() - 1 ? cells.width() : 0;
        int last = ((int) place + 1) * cells.width() - 1;
        int at = ((int) place) * cells.width() + across.firstCell;
        int[] ends = across.ends;
        float[] fractions = across.fractions;
        float left = values[at] + down * (values[at + below] - values[at]);
        for (int cell = 0, sample = 0; cell < ends.length; cell++) {
            at += at < last ? 1 : 0;
            float right = values[at] + down * (values[at + below] - values[at]);
            for (int end = ends[cell]; sample < end; sample++) {
                samples[first + sample] = left + fractions[sample] * (right - left);
            }
            left = right;
        }
    }

    /**
     * The first pixel of a cell, when {@code length} pixels are divided into {@code cells}. It is rounded as by
     * OpenCV's INTER_NEAREST.
     */
    public static int place(int cell, int cells, int length) {
        return Math.min(length - 1, (int) (cell * (1 / ((double) cells / length))));
    }
}
