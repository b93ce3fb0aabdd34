package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Pixels;

/**
 * The two fields of an interlaced frame show two moments, which a blur must not mix. So each is filled to a whole frame
 * ("bob" deinterlacing) and rendered, and the results are woven together again. A field's parity is that of its rows.
 */
public final class Interlacing {
    private Interlacing() {}

    /** The rows of one parity, and between each two of them their mean. */
    public static Image bob(Image frame, int parity) {
        int height = frame.height();
        if (height < 2) {
            return frame;
        }
        Image whole = FrameRows.blankLike(frame);
        int length = frame.width() * frame.channels();
        for (int y = 0; y < height; y++) {
            int above = y % 2 == parity ? y : y > 0 ? y - 1 : y + 1;
            int below = y % 2 == parity ? y : y + 1 < height ? y + 1 : y - 1;
            mean(Pixels.array(frame), above * length, below * length, Pixels.array(whole), y * length, length);
        }
        return whole;
    }

    private static void mean(Object from, int first, int second, Object to, int start, int length) {
        if (from instanceof byte[] in && to instanceof byte[] out) {
            for (int at = 0; at < length; at++) {
                out[start + at] = (byte) (((in[first + at] & 0xff) + (in[second + at] & 0xff) + 1) / 2);
            }
        } else if (from instanceof short[] in && to instanceof short[] out) {
            for (int at = 0; at < length; at++) {
                out[start + at] = (short) (((in[first + at] & 0xffff) + (in[second + at] & 0xffff) + 1) / 2);
            }
        } else {
            throw new IllegalArgumentException("a video's frames have integer samples");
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
