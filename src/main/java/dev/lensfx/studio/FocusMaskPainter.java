package dev.lensfx.studio;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Paints Focus, Blur and eraser strokes into a focus mask. It keeps the last mask, so that one more stroke costs only
 * that stroke.
 */
final class FocusMaskPainter {
    /** The mask's longer side at most, in pixels. On 24 megapixels, a hard edge is then 3 pixels wide. */
    private static final int LONGEST_SIDE = 2048;

    private static final int SHARP = 0;
    private static final int UNCHANGED = 128;
    private static final int BLURRED = 255;

    private final int width;
    private final int height;
    private final byte[] background;
    private List<BrushStroke> painted = List.of();
    private Image mask;

    /** @param given a focus mask to paint over, if the photo has one already */
    FocusMaskPainter(Image photo, @Nullable Image given) {
        double scale = Math.min(1, (double) LONGEST_SIDE / Math.max(photo.width(), photo.height()));
        this.width = (int) Math.max(1, Math.round(scale * photo.width()));
        this.height = (int) Math.max(1, Math.round(scale * photo.height()));
        if (given == null) {
            this.background = new byte[width * height];
            Arrays.fill(background, (byte) UNCHANGED);
        } else {
            this.background = greyLevels(given, new Size(width, height));
        }
        this.mask = Pixels.adopt(width, height, 1, ByteBuffer.wrap(background));
    }

    /** An 8-bit grey picture. The same strokes give the same object, and it is never changed afterwards. */
    Image maskWith(List<BrushStroke> strokes) {
        if (strokes.equals(painted)) {
            return mask;
        }
        boolean continues = strokes.size() > painted.size()
                && strokes.subList(0, painted.size()).equals(painted);
        byte[] levels = (continues ? (byte[]) Pixels.array(mask) : background).clone();
        for (BrushStroke stroke : strokes.subList(continues ? painted.size() : 0, strokes.size())) {
            switch (stroke.mode()) {
                case FOCUS -> paint(levels, stroke, SHARP);
                case BLUR -> paint(levels, stroke, BLURRED);
                case ERASE -> paint(levels, stroke, UNCHANGED);
                case DEPTH -> {}
            }
        }
        painted = strokes;
        mask = Pixels.adopt(width, height, 1, ByteBuffer.wrap(levels));
        return mask;
    }

    private void paint(byte[] levels, BrushStroke stroke, int level) {
        stroke.rasterise(width, height, (index, coverage) -> {
            int blend = level * coverage + Byte.toUnsignedInt(levels[index]) * (BrushStroke.OPAQUE - coverage);
            levels[index] = (byte) ((blend + BrushStroke.OPAQUE / 2) / BrushStroke.OPAQUE);
        });
    }

    /** Transparent pixels become the grey that changes nothing, which is what they mean in a focus mask. */
    private static byte[] greyLevels(Image given, Size size) {
        try (MatScope mats = new MatScope()) {
            Mat stored = mats.floats(mats.of(given), 1.0 / given.type().white(), 0);
            Mat grey = given.channels() == 1
                    ? stored
                    : mats.recolour(stored, given.hasAlpha() ? Imgproc.COLOR_RGBA2GRAY : Imgproc.COLOR_RGB2GRAY);
            Mat change = mats.floats(grey, BLURRED, -UNCHANGED);
            if (given.hasAlpha()) {
                change = mats.multiply(change, mats.channel(stored, 3));
            }
            Mat resized =
                    mats.resize(change, size, given.width() > size.width ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
            return MatScope.toBytes(mats.convert(resized, CvType.CV_8U, 1, UNCHANGED));
        }
    }
}
