package dev.lensfx.internal.video;

import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.pixels.MatScope;
import java.util.Arrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * What only a video's pixels can tell, found before it is rendered so that it holds for all frames.
 *
 * @param usesHeadroom whether it has detail in the codes above white
 */
public record LumaScan(BlackBars bars, boolean usesHeadroom) {
    /** Of a longer video only the key frames are looked at. */
    private static final int MOST_FRAMES = 300;

    /** In 8-bit codes: noise and ringing lift black by less than this. */
    private static final int BLACK_NOISE = 6;

    public static LumaScan of(VideoInfo video, ReadSettings rules) {
        // PQ ends at white, which is 10,000 cd/m².
        boolean hasHeadroom =
                video.isLimitedRange() && !video.stream().text("color_transfer").equals("smpte2084");
        int black = (video.isLimitedRange() ? 16 : 0) + BLACK_NOISE;
        HeadroomDetector headroom = new HeadroomDetector();
        int[] litInRows = {};
        int[] litInColumns = {};
        try (VideoReader reader = VideoReader.ofLuma(video, rules, video.frames() > MOST_FRAMES)) {
            for (VideoFrame frame = reader.next(); frame != null; frame = reader.next()) {
                try (MatScope mats = new MatScope()) {
                    Mat luma = mats.of(frame.picture());
                    Mat lit = mats.empty();
                    Imgproc.threshold(luma, lit, black, 1, Imgproc.THRESH_BINARY);
                    litInRows = raised(litInRows, mats, lit, 1);
                    litInColumns = raised(litInColumns, mats, lit, 0);
                    if (hasHeadroom) {
                        headroom.add(mats, luma);
                    }
                }
            }
        }
        // Around a cut-out, black is transparency.
        return new LumaScan(
                video.hasAlpha() ? BlackBars.NONE : BlackBars.find(litInRows, litInColumns), headroom.isInUse());
    }

    /** Each row's or column's count, or the number of its pixels that are lit in this frame if that is more. */
    private static int[] raised(int[] counts, MatScope mats, Mat lit, int axis) {
        Mat sums = mats.empty();
        Core.reduce(lit, sums, axis, Core.REDUCE_SUM, CvType.CV_32S);
        int[] own = new int[(int) sums.total()];
        sums.get(0, 0, own);
        Arrays.setAll(own, line -> line < counts.length ? Math.max(counts[line], own[line]) : own[line]);
        return own;
    }
}
