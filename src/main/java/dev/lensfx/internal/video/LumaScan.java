package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.pixels.Pixels;
import java.util.Arrays;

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
                Image luma = frame.picture();
                litInRows = Arrays.copyOf(litInRows, luma.height());
                litInColumns = Arrays.copyOf(litInColumns, luma.width());
                countLit(luma, black, litInRows, litInColumns);
                if (hasHeadroom) {
                    headroom.add(luma);
                }
            }
        }
        // Around a cut-out, black is transparency.
        return new LumaScan(
                video.hasAlpha() ? BlackBars.NONE : BlackBars.find(litInRows, litInColumns), headroom.isInUse());
    }

    /** Raises each row's and column's count to the number of its pixels that are above black in this frame. */
    private static void countLit(Image luma, int black, int[] inRows, int[] inColumns) {
        byte[] codes = (byte[]) Pixels.array(luma);
        int[] columns = new int[inColumns.length];
        for (int y = 0; y < inRows.length; y++) {
            int row = 0;
            for (int x = 0; x < columns.length; x++) {
                int lit = (black - Byte.toUnsignedInt(codes[y * columns.length + x])) >>> 31;
                row += lit;
                columns[x] += lit;
            }
            inRows[y] = Math.max(inRows[y], row);
        }
        Arrays.setAll(inColumns, x -> Math.max(inColumns[x], columns[x]));
    }
}
