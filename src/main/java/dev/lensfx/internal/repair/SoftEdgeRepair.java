package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ScalarField;
import dev.lensfx.internal.pixels.SoftEdges;
import java.nio.FloatBuffer;
import java.util.function.Function;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Repairs a map whose edges are several pixels wide, as a depth network's are. {@link OutlineNetwork} finds the
 * outlines in the photo, and {@link EdgeLayers} keeps them as a coverage between two layers. The lens refines that
 * coverage by colour, like an alpha matte. Everything else uses a map with hard edges, in which each pixel has the
 * depth of the layer that covers more of it.
 */
final class SoftEdgeRepair {
    /** The work is done in a copy that is reduced until an edge is at most about this many cells wide. */
    private static final double EDGE_CELLS = 6;

    /** A large picture is reduced further, towards this many cells, to save time. */
    private static final double MOST_CELLS = 0.7e6;

    /** A phone's photo, whose pixels are finer still, is reduced towards this many. */
    private static final double PHONE_CELLS = 0.45e6;

    /** A video's frame has less detail still, after its motion and its codec. */
    private static final double VIDEO_CELLS = 0.2e6;
    /** That further reduction stops when an edge is this many cells wide. */
    private static final double FEWEST_EDGE_CELLS = 2;

    /**
     * The width, in cells, of the margin on each side of an edge. The lens samples the two layers' pure colours there.
     */
    private static final int MARGIN = 4;

    /** Narrower edges are blurred to this many cells. A sharpened map rings, which would pass for depth. */
    private static final double NARROWEST = 2.5;

    /** The width of an edge that a Gaussian blur has made, in standard deviations. */
    private static final double WIDTH_IN_SIGMAS = 2.4;

    private SoftEdgeRepair() {}

    static RepairedMap of(Image map, DisparityRange range, Image picture, EdgeError error, boolean isVideo) {
        double pixels = (double) picture.width() * picture.height();
        double affordable = Math.sqrt(
                pixels / (isVideo ? VIDEO_CELLS : pixels > RepairedMap.MOST_PIXELS ? PHONE_CELLS : MOST_CELLS));
        double wanted = Math.max(error.width() / EDGE_CELLS, Math.min(error.width() / FEWEST_EDGE_CELLS, affordable));
        // A reduction by less than 1.5 saves less time than enlarging the result takes.
        double factor = wanted < 1.5 ? 1 : wanted;
        Size size = new Size(Math.ceil(picture.width() / factor), Math.ceil(picture.height() / factor));

        double measured = error.width() / factor;
        double edgeWidth = Math.max(NARROWEST, measured);
        Image rough;
        try (MatScope mats = new MatScope()) {
            Mat resized = mats.resize(
                    mats.of(map), size, size.width < map.width() ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
            double sigma = Math.sqrt(edgeWidth * edgeWidth - measured * measured) / WIDTH_IN_SIGMAS;
            if (sigma > 0.3) {
                widen(mats, resized, sigma);
            }
            rough = MatScope.toImage(error.isFat() ? eroded(mats, resized, error.excess() / factor) : resized);
        }
        Image moved = OutlineNetwork.repaired(rough, range, GuideImage.of(picture, rough.width(), rough.height()));
        EdgeLayers edges = new EdgeLayers(rough, moved, range, edgeWidth);
        ContourSnap.apply(edges, picture);
        ScalarField field = StepUpsampler.enlarged(
                hardened(edges),
                Image.of(edges.width, edges.height, 1, edges.alpha),
                picture.width(),
                picture.height());
        return new RepairedMap(field, error, withMargins(edges));
    }

    /** Blurs a map in place. Thin near things, such as wires, are thickened first, so that they survive. */
    private static void widen(MatScope mats, Mat map, double sigma) {
        Mat withoutThin = mats.empty();
        Imgproc.morphologyEx(map, withoutThin, Imgproc.MORPH_OPEN, mats.empty());
        Mat thin = mats.sum(map, 1, withoutThin, -1);
        Imgproc.dilate(thin, thin, mats.own(Imgproc.getStructuringElement(Imgproc.MORPH_CROSS, new Size(3, 3))));
        Imgproc.dilate(map, map, mats.empty());
        Core.min(map, mats.sum(withoutThin, 1, thin, 1), map);
        Imgproc.GaussianBlur(map, map, new Size(), sigma, sigma, Core.BORDER_REPLICATE);
    }

    /** Narrows near objects by erosion. A fractional distance, in cells, blends the two nearest whole ones. */
    private static Mat eroded(MatScope mats, Mat map, double distance) {
        Mat[] both = {mats.empty(), mats.empty()};
        for (int index = 0; index < 2; index++) {
            double side = 2 * (Math.floor(distance) + index) + 1;
            Imgproc.erode(
                    map,
                    both[index],
                    mats.own(Imgproc.getStructuringElement(Imgproc.MORPH_ELLIPSE, new Size(side, side))));
        }
        return mats.sum(both[0], 1 - distance % 1, both[1], distance % 1);
    }

    /** The map with a step along the line where the coverage is a half. */
    private static Image hardened(EdgeLayers edges) {
        float[] hard = new float[edges.alpha.length];
        for (int at = 0; at < hard.length; at++) {
            hard[at] = edges.alpha[at] > 0.5f ? edges.near[at] : edges.far[at];
        }
        return Pixels.adopt(edges.width, edges.height, 1, FloatBuffer.wrap(hard));
    }

    /**
     * Adds the margin around each edge, one ring of cells at a time. A margin cell belongs wholly to the layer that is
     * closer to its own depth, and copies the other layer from its neighbour. Changes the arrays of {@code edges}.
     */
    private static SoftEdges withMargins(EdgeLayers edges) {
        float[] alpha = edges.alpha;
        float[] near = edges.near;
        float[] far = edges.far;
        float[] valid = new float[alpha.length];
        int[] queue = new int[alpha.length];
        int count = 0;
        for (int at = 0; at < alpha.length; at++) {
            if (alpha[at] >= 0) {
                valid[at] = 1;
                queue[count++] = at;
            } else {
                alpha[at] = 0;
            }
        }
        for (int ring = 0, next = 0; ring < MARGIN; ring++) {
            for (int end = count; next < end; next++) {
                int from = queue[next];
                for (int side = 0; side < 4; side++) {
                    int at = edges.neighbour(from, side);
                    if (valid[at] == 0) {
                        boolean isNear = 2 * near[at] > near[from] + far[from];
                        alpha[at] = isNear ? 1 : 0;
                        (isNear ? far : near)[at] = isNear ? far[from] : near[from];
                        valid[at] = 1;
                        queue[count++] = at;
                    }
                }
            }
        }
        Function<float[], Image> plane = values -> Pixels.adopt(edges.width, edges.height, 1, FloatBuffer.wrap(values));
        return new SoftEdges(plane.apply(valid), plane.apply(alpha), plane.apply(near), plane.apply(far));
    }
}
