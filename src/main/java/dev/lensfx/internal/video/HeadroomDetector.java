package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Pixels;

/**
 * Tells a camera that records above white from a video that ends at white. The second also has codes above 235, where
 * compression rings around its lights. But ringing lifts only a few of the bright blocks, and no large one.
 */
final class HeadroomDetector {
    /** The mean codes of a block, in 8 bits. */
    private static final int NEAR_WHITE = 230;

    private static final int ABOVE_WHITE = 240;

    /** The sides of the blocks, in pixels. */
    private static final int SMALL = 4;

    private static final int LARGE = 16;

    /** Of the small blocks near or above white. Ringing lifts about one in a thousand. */
    private static final double LEAST_SHARE = 0.1;

    private long nearWhite;
    private long aboveWhite;
    private boolean hasLargeBlock;

    /** Takes one frame's luma codes, in 8 bits. */
    void add(Image luma) {
        byte[] codes = (byte[]) Pixels.array(luma);
        int width = luma.width();
        for (int top = 0; top + SMALL <= luma.height() && !hasLargeBlock; top += SMALL) {
            for (int left = 0; left + SMALL <= width; left += SMALL) {
                int mean = mean(codes, top * width + left, width, SMALL);
                nearWhite += mean >= NEAR_WHITE ? 1 : 0;
                if (mean >= ABOVE_WHITE) {
                    aboveWhite++;
                    hasLargeBlock |= top + LARGE <= luma.height()
                            && left + LARGE <= width
                            && mean(codes, top * width + left, width, LARGE) >= ABOVE_WHITE;
                }
            }
        }
    }

    private static int mean(byte[] codes, int first, int width, int side) {
        int sum = 0;
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                sum += Byte.toUnsignedInt(codes[first + y * width + x]);
            }
        }
        return sum / (side * side);
    }

    boolean isInUse() {
        return hasLargeBlock || aboveWhite > LEAST_SHARE * nearWhite;
    }
}
