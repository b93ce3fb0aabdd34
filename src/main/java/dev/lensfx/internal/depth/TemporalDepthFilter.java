package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Ramp;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Smooths a video's disparity over time, along the picture's motion. The median of this map, the last map and the last
 * result drops what is wrong for one frame, and an exponential average calms the rest. It looks only back, so it suits
 * frames that come one by one. Where the picture has changed, the new map counts alone, and nothing trails.
 */
public final class TemporalDepthFilter {
    /** The longer side at which it works. A network's map has little detail beyond that. */
    private static final int SIDE = 512;

    /** The time constant of the average, in seconds. */
    private static final double LAG = 0.08;

    /** A pixel that has changed by more than the first is another, and by less than the second the same. White is 1. */
    private static final Ramp UNCHANGED = new Ramp(0.08f, 0.04f);

    /** The last frame: its map as it came and as it left, and the two in the working size. */
    private record Last(Image field, Image result, Image raw, Image smooth) {}

    private @Nullable Last last;

    /**
     * The next frame's disparity, in its own scale and size.
     *
     * @param aligns whether each map has its own scale and shift
     * @param seconds since the last frame
     */
    public Image next(Image field, FrameMotion motion, boolean aligns, double seconds) {
        Last before = motion.startsShot() ? null : last;
        if (before != null && before.field().samples().equals(field.samples())) {
            // One map serves many frames, or a frame is repeated.
            return before.result();
        }
        try (MatScope mats = new MatScope()) {
            Mat whole = mats.of(field);
            Size size = FrameMotion.sizeWithin(field, SIDE);
            Mat now = mats.resize(whole, size, Imgproc.INTER_LINEAR);
            Image raw = MatScope.toImage(now);
            if (before == null
                    || before.raw().width() != raw.width()
                    || before.raw().height() != raw.height()) {
                last = new Last(field, field, raw, raw);
                return field;
            }
            UnaryOperator<Mat> warp = motion.warp(mats, size);
            Mat moved = warp.apply(mats.of(before.smooth()));
            Image history = MatScope.toImage(moved);
            ScaleShift step = aligns
                    ? ScaleShift.between(
                            new DepthThumbnail(history),
                            new DepthThumbnail(raw),
                            DisparityRange.measure(history).width())
                    : ScaleShift.NONE;
            Mat smooth = mats.floats(moved, step.scale(), step.shift());
            Mat earlier = mats.floats(warp.apply(mats.of(before.raw())), step.scale(), step.shift());
            double gain = SubjectFollower.rate(seconds, LAG);
            Mat steady = mats.sum(smooth, 1 - gain, median(mats, now, earlier, smooth), gain);
            Mat correction = mats.multiply(mats.sum(steady, 1, now, -1), unchanged(mats, motion, size));
            Core.add(whole, mats.resize(correction, whole.size(), Imgproc.INTER_LINEAR), whole);
            Image result = MatScope.toImage(whole);
            last = new Last(field, result, raw, MatScope.toImage(mats.sum(now, 1, correction, 1)));
            return result;
        }
    }

    /** 1 where the picture is as it was, and 0 where it has changed or next to that. */
    private static Mat unchanged(MatScope mats, FrameMotion motion, Size size) {
        Mat change = motion.change(mats);
        Imgproc.blur(change, change, new Size(3, 3));
        Imgproc.dilate(change, change, mats.empty());
        return mats.resize(mats.ramp(change, 1, UNCHANGED), size, Imgproc.INTER_LINEAR);
    }

    private static Mat median(MatScope mats, Mat a, Mat b, Mat c) {
        Mat low = mats.empty();
        Mat high = mats.empty();
        Core.min(a, b, low);
        Core.max(a, b, high);
        Core.min(high, c, high);
        Core.max(low, high, low);
        return low;
    }
}
