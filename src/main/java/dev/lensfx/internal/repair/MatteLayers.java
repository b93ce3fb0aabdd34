package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MinMax;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A disparity map whose outline follows an alpha matte. Where the matte is solid, {@link #field} holds the subject's
 * depth, and everywhere else the background's. A partly covered pixel has both, so the subject's depth is stored
 * separately for those.
 */
public final class MatteLayers {
    /** Each layer's depth is extrapolated across the outline in a reduced copy, whose longer side is at most this. */
    private static final int SIDE = 640;

    /**
     * Within this many cells of the outline, in a copy of that size, the map may belong to either layer and is
     * replaced.
     */
    private static final int MARGIN = 7;

    /** A subject that is blurred by more than this radius, in pixels, is no longer composited through the matte. */
    private static final float SHARP = 1.5f;

    private static final double OUTLIERS = 0.01;

    private final Image field;
    private final AlphaMatte coverage;
    private final DisparityRange subject;
    private final int[] softPixels;
    private final float[] softDepths;

    /** The matte must have an outline. */
    public MatteLayers(Image disparity, AlphaMatte coverage) {
        Size full = new Size(disparity.width(), disparity.height());
        double scale = Math.min(1, SIDE / Math.max(full.width, full.height));
        Size size = new Size(Math.ceil(full.width * scale), Math.ceil(full.height * scale));
        float[] shares = (float[]) Pixels.array(coverage.shares());
        this.coverage = coverage;
        this.softPixels = IntStream.range(0, shares.length)
                .parallel()
                .filter(at -> shares[at] > 0 && shares[at] < 1)
                .toArray();
        this.softDepths = new float[softPixels.length];
        try (MatScope mats = new MatScope()) {
            Mat all = mats.of(disparity);
            Mat matte = mats.of(coverage.shares());
            Mat small = mats.resize(all, size, Imgproc.INTER_NEAREST_EXACT);
            Mat smallMatte = mats.resize(matte, size, Imgproc.INTER_AREA);
            int fullMargin = (int) Math.ceil(MARGIN * Math.max(size.width, size.height) / SIDE);
            Mat inside = trusted(mats, smallMatte, fullMargin);
            Mat outside = trusted(mats, mats.floats(smallMatte, -1, 1), fullMargin);
            Image front = extended(mats, small, inside);
            this.subject = DisparityRange.bulkOf(valuesIn(front, MatScope.toImage(inside)), OUTLIERS);
            for (int index = 0; index < softPixels.length; index++) {
                long row = softPixels[index] / disparity.width();
                long column = softPixels[index] % disparity.width();
                softDepths[index] = front.sample(
                        (int) (column * front.width() / disparity.width()),
                        (int) (row * front.height() / disparity.height()),
                        0);
            }
            Mat solid = mats.where(matte, Core.CMP_GE, 1);
            replace(all, front, solid, inside);
            replace(all, extended(mats, small, outside), mats.not(solid), outside);
            this.field = MatScope.toImage(all);
        }
    }

    /**
     * The white cells of a matte, eroded by the margin. If that leaves nothing of a thin subject, the margin is halved
     * until some cells remain.
     */
    private static Mat trusted(MatScope mats, Mat matte, int fullMargin) {
        Mat white = mats.where(matte, Core.CMP_GE, 0.9 * MinMax.of(matte).max());
        for (int margin = fullMargin; margin > 0; margin /= 2) {
            Mat inner = mats.empty();
            Imgproc.erode(white, inner, mats.empty(), new Point(-1, -1), margin);
            if (Core.countNonZero(inner) > 0) {
                return inner;
            }
        }
        return white;
    }

    private static Image extended(MatScope mats, Mat map, Mat known) {
        Mat holed = mats.own(map.clone());
        holed.setTo(Scalar.all(Double.NaN), mats.not(known));
        return HoleFill.filled(MatScope.toImage(holed));
    }

    private static float[] valuesIn(Image map, Image mask) {
        float[] values = (float[]) Pixels.array(map);
        byte[] marks = (byte[]) Pixels.array(mask);
        FloatBuffer found = FloatBuffer.allocate(values.length);
        for (int at = 0; at < values.length; at++) {
            if (marks[at] != 0) {
                found.put(values[at]);
            }
        }
        return Arrays.copyOf(found.array(), found.position());
    }

    /** Writes a layer's extrapolated depth into the map, at the layer's own pixels outside the trusted area. */
    private static void replace(Mat map, Image layer, Mat own, Mat trusted) {
        try (MatScope mats = new MatScope()) {
            Mat doubtful = mats.resize(mats.not(trusted), map.size(), Imgproc.INTER_NEAREST_EXACT);
            Core.bitwise_and(doubtful, own, doubtful);
            mats.resize(mats.of(layer), map.size(), Imgproc.INTER_LINEAR).copyTo(map, doubtful);
        }
    }

    public Image field() {
        return field;
    }

    /** The share of each pixel that the subject covers. */
    public Image shares() {
        return coverage.shares();
    }

    /** The subject's range of depth. */
    public DisparityRange subject() {
        return subject;
    }

    /** Whether a pixel is mostly the subject's. */
    public boolean covers(int x, int y) {
        return coverage.shares().sample(x, y, 0) > 0.5f;
    }

    /** The subject's depth at a pixel that it {@link #covers}. */
    public float depthAt(int x, int y) {
        int index = Arrays.binarySearch(softPixels, y * field.width() + x);
        return index >= 0 ? softDepths[index] : field.sample(x, y, 0);
    }

    /**
     * The circle of confusion, with the matte attached. The matte applies only where the subject is sharp and the rest
     * is not in the near field. Any other partly covered pixel takes the radius of the layer that covers more of it.
     */
    public CocMap blurMap(Function<Image, CocMap> radiiOf) {
        CocMap behind = radiiOf.apply(field);
        if (softPixels.length == 0) {
            return behind;
        }
        CocMap soft = radiiOf.apply(Pixels.adopt(softDepths.length, 1, 1, FloatBuffer.wrap(softDepths)));
        float[] own = (float[]) Pixels.array(soft.radii());
        float[] radii = (float[]) Pixels.array(behind.radii());
        float[] shares = ((float[]) Pixels.array(coverage.shares())).clone();
        for (int index = 0; index < own.length; index++) {
            int at = softPixels[index];
            if (Math.abs(own[index]) > SHARP || radii[at] < -SHARP) {
                radii[at] = shares[at] > 0.5f ? own[index] : radii[at];
                shares[at] = CocMap.UNMATTED;
            }
        }
        CocMap joined =
                CocMap.adopt(behind.radii(), Math.min(behind.min(), soft.min()), Math.max(behind.max(), soft.max()), 0);
        return joined.withMatte(Pixels.adopt(field.width(), field.height(), 1, FloatBuffer.wrap(shares)));
    }
}
