package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;
import org.opencv.video.DISOpticalFlow;

/**
 * A small copy of a video's frame, and how it has moved since the frame before. The motion is dense optical flow by
 * inverse search (Kroeger et al., Fast Optical Flow using Dense Inverse Search, 2016).
 */
public final class FrameMotion {
    /** The longer side of the copy, in pixels. */
    private static final int SIDE = 320;

    /** The flow's pyramid needs so many pixels on each side. */
    private static final int LEAST_SIDE = 32;

    /** The Java binding frees the native object only when it is collected, so all frames share one. */
    private static @Nullable DISOpticalFlow search;

    private final Image colours;
    private final CutDetector cuts;
    private final @Nullable Image before;
    private @Nullable Image flow;

    /** @param last null for the first frame */
    public FrameMotion(Image frame, @Nullable FrameMotion last) {
        Size size = sizeWithin(frame, SIDE);
        size = new Size(Math.max(LEAST_SIDE, size.width), Math.max(LEAST_SIDE, size.height));
        try (MatScope mats = new MatScope()) {
            // A whole factor takes OpenCV's fast path, and the rest is little enough for a linear filter.
            Mat all = mats.of(frame);
            int factor = (int) Math.max(1, Math.min(frame.width() / size.width, frame.height() / size.height));
            Mat whole = mats.own(all.submat(0, frame.height() / factor * factor, 0, frame.width() / factor * factor));
            Mat small = mats.resize(
                    mats.resize(
                            whole,
                            new Size(Math.floorDiv(whole.cols(), factor), Math.floorDiv(whole.rows(), factor)),
                            Imgproc.INTER_AREA),
                    size,
                    Imgproc.INTER_LINEAR);
            small = frame.channels() == 3
                    ? small
                    : mats.recolour(small, frame.hasAlpha() ? Imgproc.COLOR_RGBA2RGB : Imgproc.COLOR_GRAY2RGB);
            if (frame.type() == SampleType.FLOAT) {
                // Floats are linear light. The root is close enough to a display's curve.
                Core.patchNaNs(small);
                Core.sqrt(mats.clamp(small, 0, 1), small);
            }
            this.colours = MatScope.toImage(
                    mats.convert(small, CvType.CV_8U, 255.0 / frame.type().white(), 0));
        }
        this.cuts = new CutDetector(frame);
        boolean continues = last != null
                && !cuts.isCutFrom(last.cuts)
                && last.colours.width() == colours.width()
                && last.colours.height() == colours.height();
        this.before = last != null && continues ? last.colours : null;
    }

    /** A picture's size, reduced so that its longer side is at most this. */
    static Size sizeWithin(Image picture, int side) {
        double scale = Math.min(1, (double) side / Math.max(picture.width(), picture.height()));
        return new Size(Math.ceil(picture.width() * scale), Math.ceil(picture.height() * scale));
    }

    /** Whether it is the first frame, or the first after a cut. */
    public boolean startsShot() {
        return before == null;
    }

    /** In RGB with 8 bits. */
    Image colours() {
        return colours;
    }

    /** For each cell of a grid of this size: how far it is to where it was in the last frame, in cells, as x and y. */
    Mat backwards(MatScope mats, Size size) {
        if (flow == null) {
            Mat found = mats.empty();
            search(
                    mats.recolour(mats.of(colours), Imgproc.COLOR_RGB2GRAY),
                    mats.recolour(mats.of(Objects.requireNonNull(before)), Imgproc.COLOR_RGB2GRAY),
                    found);
            flow = MatScope.toImage(mats.own(found.reshape(1)));
        }
        Mat scaled = mats.resize(mats.own(mats.of(flow).reshape(2)), size, Imgproc.INTER_LINEAR);
        Core.multiply(scaled, new Scalar(size.width / colours.width(), size.height / colours.height()), scaled);
        return scaled;
    }

    private static synchronized void search(Mat from, Mat to, Mat flow) {
        if (search == null) {
            search = DISOpticalFlow.create(DISOpticalFlow.PRESET_ULTRAFAST);
        }
        // The preset stops at a quarter of the size, which loses small things. A small picture changes this too.
        search.setFinestScale(0);
        search.calc(from, to, flow);
    }

    /** Gives a map of the last frame, of this size, moved to where things are now. */
    UnaryOperator<Mat> warp(MatScope mats, Size size) {
        Mat places = mats.sum(backwards(mats, size), 1, grid(mats, size), 1);
        return last -> {
            Mat moved = mats.empty();
            Imgproc.remap(last, moved, places, mats.empty(), Imgproc.INTER_LINEAR, Core.BORDER_REPLICATE);
            return moved;
        };
    }

    private static Mat grid(MatScope mats, Size size) {
        List<Mat> axes = new ArrayList<>();
        for (boolean across : new boolean[] {true, false}) {
            float[] steps = new float[(int) (across ? size.width : size.height)];
            for (int step = 0; step < steps.length; step++) {
                steps[step] = step;
            }
            Image line = Image.of(across ? steps.length : 1, across ? 1 : steps.length, 1, steps);
            axes.add(mats.resize(mats.of(line), size, Imgproc.INTER_NEAREST));
        }
        return mats.merge(axes);
    }

    /** How much each pixel of the copy differs from what has moved there, in its most changed channel; white is 1. */
    Mat change(MatScope mats) {
        Mat difference = mats.empty();
        Mat now = mats.of(colours);
        Core.absdiff(now, warp(mats, now.size()).apply(mats.of(Objects.requireNonNull(before))), difference);
        Mat most = mats.channel(difference, 0);
        Core.max(most, mats.channel(difference, 1), most);
        Core.max(most, mats.channel(difference, 2), most);
        return mats.floats(most, 1 / 255.0, 0);
    }
}
