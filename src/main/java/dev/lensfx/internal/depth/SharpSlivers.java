package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.SoftEdges;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Blurs the sharp slivers between a blurred foreground and a blurred background. Where a network cannot decide between
 * the two, its map holds a depth in between, which may well be the subject's. Such a sliver gets the radius
 * of the foreground beside it. That is harmless too if the sliver is real, such as the rounded rim of a hand.
 */
final class SharpSlivers {
    /** A radius below this share of the blur on its side of the focus counts as sharp. */
    private static final double SHARP = 0.2;

    /** With less blur than this on either side, in pixels, a sliver does not stand out. */
    private static final double LEAST_BLUR = 3;

    /** A sliver's mean width is at most this share of the picture's longer side. */
    private static final double WIDEST = 0.012;

    /** A sliver has at most this share of the largest sharp region's area. */
    private static final double LARGEST = 0.02;

    /** The foreground and the background each make up at least this share of what is around a sliver. */
    private static final double LEAST_BORDER = 0.15;

    /** The width of that border, in cells. */
    private static final int BORDER = 3;

    private SharpSlivers() {}

    /**
     * Changes the radii and the layers of {@code coc}, which nobody else may have seen yet.
     *
     * @param edges the soft edges of {@code coc}
     * @param focus a region that holds this point is kept
     */
    static void remove(CocMap coc, SoftEdges edges, NormalizedPoint focus) {
        if (coc.min() > -LEAST_BLUR || coc.max() < LEAST_BLUR) {
            return;
        }
        double nearLimit = SHARP * coc.min();
        double farLimit = SHARP * coc.max();
        try (MatScope mats = new MatScope()) {
            Mat cells = mats.of(edges.far());
            mats.of(edges.near()).copyTo(cells, mats.where(mats.of(edges.alpha()), Core.CMP_GT, 0.5));
            List<MatOfPoint> regions = new ArrayList<>();
            Mat sharp = mats.within(cells, nearLimit, farLimit);
            Imgproc.findContours(sharp, regions, mats.empty(), Imgproc.RETR_EXTERNAL, Imgproc.CHAIN_APPROX_SIMPLE);
            double largest = 0;
            for (MatOfPoint region : regions) {
                largest = Math.max(largest, Imgproc.contourArea(mats.own(region)));
            }
            Point kept = new Point(focus.x() * cells.cols(), focus.y() * cells.rows());
            for (MatOfPoint region : regions) {
                Rect box = Imgproc.boundingRect(region);
                double area = Imgproc.contourArea(region);
                if (area < LARGEST * largest
                        && area < WIDEST * Math.max(cells.cols(), cells.rows()) * Math.max(box.width, box.height)
                        && !box.contains(kept)) {
                    removeIfBetween(coc, edges, cells, region, nearLimit, farLimit);
                }
            }
        }
    }

    private static void removeIfBetween(
            CocMap coc, SoftEdges edges, Mat cells, MatOfPoint region, double nearLimit, double farLimit) {
        Rect own = Imgproc.boundingRect(region);
        Rect box = new Rect(
                new Point(Math.max(0, own.x - BORDER), Math.max(0, own.y - BORDER)),
                new Point(Math.min(cells.cols(), own.br().x + BORDER), Math.min(cells.rows(), own.br().y + BORDER)));
        try (MatScope mats = new MatScope()) {
            Mat radii = mats.own(cells.submat(box));
            Mat mask = mats.own(Mat.zeros(box.size(), CvType.CV_8U));
            Imgproc.fillPoly(mask, List.of(region), Scalar.all(255), Imgproc.LINE_8, 0, new Point(-box.x, -box.y));
            Imgproc.dilate(mask, mask, mats.empty(), new Point(-1, -1), BORDER);
            Mat near = mats.where(radii, Core.CMP_LT, nearLimit);
            Mat far = mats.where(radii, Core.CMP_GT, farLimit);
            Core.bitwise_and(near, mask, near);
            Core.bitwise_and(far, mask, far);
            int nearCount = Core.countNonZero(near);
            int farCount = Core.countNonZero(far);
            if (Math.min(nearCount, farCount) > LEAST_BORDER * (nearCount + farCount)) {
                float radius = (float) Core.mean(radii, near).val[0];
                double background = Math.max(farLimit, Core.mean(radii, far).val[0] / 2);
                Image marks = MatScope.toImage(mask);
                for (Image field : List.of(coc.field().cells(), edges.near(), edges.far())) {
                    fill(field, cells.size(), box, marks, background, radius);
                }
            }
        }
    }

    /** Lowers the signed radii under a mask of cells to {@code radius}, unless they exceed {@code farLimit}. */
    private static void fill(Image field, Size grid, Rect box, Image mask, double farLimit, float radius) {
        float[] radii = (float[]) Pixels.array(field);
        byte[] marks = (byte[]) Pixels.array(mask);
        double scaleX = field.width() / grid.width;
        double scaleY = field.height() / grid.height;
        for (int y = (int) Math.ceil(box.y * scaleY); y < (int) (box.br().y * scaleY); y++) {
            int row = (int) ((y + 0.5) / scaleY) - box.y;
            for (int x = (int) Math.ceil(box.x * scaleX), end = (int) (box.br().x * scaleX); x < end; x++) {
                int at = y * field.width() + x;
                if (marks[row * box.width + (int) ((x + 0.5) / scaleX) - box.x] != 0 && radii[at] <= farLimit) {
                    radii[at] = Math.min(radii[at], radius);
                }
            }
        }
    }
}
