package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Mat;
import org.opencv.core.MatOfFloat;
import org.opencv.core.Point;
import org.opencv.imgproc.Imgproc;

/**
 * The two fields of an interlaced frame show two moments, which a blur must not mix. So each is filled to a whole frame
 * ("bob" deinterlacing) and rendered, and the results are woven together again. A field's parity is that of its rows.
 */
public final class Interlacing {
    private Interlacing() {}

    /** The rows of one parity, and between each two of them their mean. */
    public static Image bob(Image frame, int parity) {
        try (MatScope mats = new MatScope()) {
            Mat means = mats.empty();
            // Adding a quarter rounds halves up.
            Imgproc.filter2D(mats.of(frame), means, -1, mats.own(new MatOfFloat(0.5f, 0, 0.5f)), new Point(0, 1), 0.25);
            Image whole = MatScope.copyInto(means, FrameRows.blankLike(frame));
            for (int y = parity; y < frame.height(); y += 2) {
                FrameRows.copy(frame, y, whole, y, 0, frame.width());
            }
            return whole;
        }
    }

    /** The even rows of one frame and the odd rows of the other. */
    public static Image weave(Image even, Image odd) {
        Image woven = FrameRows.blankLike(even);
        for (int y = 0; y < woven.height(); y++) {
            FrameRows.copy(y % 2 == 0 ? even : odd, y, woven, y, 0, woven.width());
        }
        return woven;
    }
}
