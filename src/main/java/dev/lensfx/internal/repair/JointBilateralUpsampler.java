package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.SampleAxis;
import dev.lensfx.internal.pixels.ScalarField;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Brings a disparity map to the size of its picture. Slopes are interpolated. A mean across a depth edge would be a
 * surface that does not exist, so there each pixel joins the side that it resembles, by a joint bilateral vote (Kopf et
 * al., 2007).
 */
final class JointBilateralUpsampler implements ScalarField.Outlines {
    /** A cell is on an edge if the magnitude of its Laplacian exceeds this share of the map's range. */
    private static final double EDGE = 0.04;
    /** The window reaches this many cells from the cell of a pixel. */
    private static final int REACH = 2;

    private static final int SIDE = 2 * REACH + 1;
    /** In cells. */
    private static final double SPATIAL_SIGMA = 0.8;
    /** The colour distance, in 8-bit levels, at which a cell's vote falls to a quarter. */
    private static final float COLOUR_SCALE = 20;

    /** The weights of the window's cells along one axis, for so many places within the middle one. */
    private static final int PLACES = 64;

    private static final float[][] GAUSSIANS = gaussians();

    private final int columns;
    private final int rows;
    private final float[] disparities;
    private final byte[] cellColours;
    private final Image guide;
    /** Not 0 for the cells at or next to an edge, which are a few in a hundred. */
    private final byte[] edges;

    private JointBilateralUpsampler(Image disparity, DisparityRange span, Image guide, Image cellGuide) {
        this.columns = disparity.width();
        this.rows = disparity.height();
        this.disparities = (float[]) Pixels.array(disparity);
        this.cellColours = (byte[]) Pixels.array(cellGuide);
        this.guide = guide;
        try (MatScope mats = new MatScope()) {
            // The Laplacian is 0 on an even slope, however steep.
            Mat bend = mats.empty();
            Imgproc.Laplacian(mats.of(disparity), bend, -1, 1, 1, 0, Core.BORDER_REPLICATE);
            Mat marked = mats.where(mats.abs(bend), Core.CMP_GT, EDGE * span.width());
            Imgproc.dilate(marked, marked, mats.empty());
            this.edges = MatScope.toBytes(marked);
        }
    }

    /** @param reduced the picture's {@link GuideImage} in the map's size, if the caller has it already */
    static ScalarField fit(Image disparity, DisparityRange span, Image picture, @Nullable Image reduced) {
        ScalarField own = ScalarField.of(disparity);
        int width = picture.width();
        int height = picture.height();
        // A map that needs at most 10 % of enlargement gains nothing from the guide.
        if (1.1 * own.width() >= width && 1.1 * own.height() >= height) {
            return own.width() == width && own.height() == height ? own : ScalarField.of(own.resized(width, height));
        }
        Image guide = GuideImage.of(picture, width, height);
        Image cellGuide = reduced != null ? reduced : GuideImage.of(guide, own.width(), own.height());
        return new ScalarField(
                disparity, width, height, new JointBilateralUpsampler(disparity, span, guide, cellGuide));
    }

    private static float[][] gaussians() {
        float[][] gaussians = new float[PLACES + 1][SIDE];
        for (int place = 0; place <= PLACES; place++) {
            for (int tap = 0; tap < SIDE; tap++) {
                double distance = ((double) place / PLACES - (tap - REACH + 0.5)) / SPATIAL_SIGMA;
                gaussians[place][tap] = (float) Math.exp(-distance * distance / 2);
            }
        }
        return gaussians;
    }

    @Override
    public ScalarField.RowPainter along(float[] cells, SampleAxis across) {
        return new Window(cells, across);
    }

    /** The cells around one of them. */
    private final class Window implements ScalarField.RowPainter {
        private final float[] cells;
        private final SampleAxis across;
        private final byte[] pixels = (byte[]) Pixels.array(guide);
        private final float[] values = new float[SIDE * SIDE];
        /** From -1 for the farthest cell to 1 for the nearest. */
        private final float[] leans = new float[SIDE * SIDE];

        private final int[] colours = new int[3 * SIDE * SIDE];
        private int centre = -1;

        Window(float[] cells, SampleAxis across) {
            this.cells = cells;
            this.across = across;
        }

        @Override
        public void paint(int y, float[] samples, int first) {
            double down = (y + 0.5) * rows / guide.height();
            float[] rowWeights = GAUSSIANS[(int) ((down - (int) down) * PLACES + 0.5)];
            int start = ((int) down) * columns;
            for (int cell = 0, column = across.firstCell; cell < across.ends.length; cell++, column++) {
                if ((edges[start + column] | edges[start + Math.min(column + 1, columns - 1)]) == 0) {
                    continue;
                }
                for (int sample = cell == 0 ? 0 : across.ends[cell - 1]; sample < across.ends[cell]; sample++) {
                    int x = across.pixels[sample];
                    double place = (x + 0.5) * columns / guide.width();
                    if (edges[start + (int) place] != 0) {
                        load((int) place, (int) down);
                        float[] columnWeights = GAUSSIANS[(int) ((place - (int) place) * PLACES + 0.5)];
                        samples[first + sample] = vote(3 * (y * guide.width() + x), columnWeights, rowWeights);
                    }
                }
            }
        }

        private void load(int column, int row) {
            if (centre == row * columns + column) {
                return;
            }
            centre = row * columns + column;
            float far = Float.MAX_VALUE;
            float near = -Float.MAX_VALUE;
            for (int dy = -REACH, tap = 0; dy <= REACH; dy++) {
                int start = columns * Math.max(0, Math.min(rows - 1, row + dy));
                for (int x = column - REACH; x <= column + REACH; x++, tap++) {
                    int at = start + (x < 0 ? 0 : x < columns ? x : columns - 1);
                    values[tap] = cells[at];
                    leans[tap] = disparities[at];
                    colours[3 * tap] = cellColours[3 * at] & 255;
                    colours[3 * tap + 1] = cellColours[3 * at + 1] & 255;
                    colours[3 * tap + 2] = cellColours[3 * at + 2] & 255;
                    far = leans[tap] < far ? leans[tap] : far;
                    near = leans[tap] > near ? leans[tap] : near;
                }
            }
            float scale = near > far ? 2 / (near - far) : 0;
            for (int tap = 0; tap < leans.length; tap++) {
                leans[tap] = (leans[tap] - far) * scale - 1;
            }
        }

        /**
         * The weighted mean value of the side that wins the vote. A cell halfway between the sides is a blend of both,
         * so it counts little.
         */
        private float vote(int at, float[] columnWeights, float[] rowWeights) {
            float balance = 0;
            float nearSum = 0;
            float nearWeight = 0;
            float farSum = 0;
            float farWeight = 0;
            int ownRed = pixels[at] & 255;
            int ownGreen = pixels[at + 1] & 255;
            int ownBlue = pixels[at + 2] & 255;
            for (int row = 0, tap = 0; row < SIDE; row++) {
                for (int column = 0; column < SIDE; column++, tap++) {
                    int red = ownRed - colours[3 * tap];
                    int green = ownGreen - colours[3 * tap + 1];
                    int blue = ownBlue - colours[3 * tap + 2];
                    float unlike = 1 + (red * red + green * green + blue * blue) / (COLOUR_SCALE * COLOUR_SCALE);
                    float weight = columnWeights[column] * rowWeights[row] / (unlike * unlike);
                    float lean = leans[tap];
                    balance += weight * lean;
                    weight *= 1e-3f + lean * lean * lean * lean;
                    if (lean >= 0) {
                        nearSum += weight * values[tap];
                        nearWeight += weight;
                    } else {
                        farSum += weight * values[tap];
                        farWeight += weight;
                    }
                }
            }
            return balance >= 0 ? nearSum / nearWeight : farSum / farWeight;
        }
    }
}
