package dev.lensfx.notebook;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.CocViews;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.Text;
import dev.lensfx.io.AwtBridge;
import dev.lensfx.io.Images;
import dev.lensfx.io.Sheet;
import dev.lensfx.io.WriteOptions;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Helpers for a notebook on the JJava or IJava kernel. After {@code eval(Show.setUp())}, whatever ends a cell shows
 * itself.
 */
public final class Show {
    private static final int PAGE_WIDTH = 960;
    private static final int SCALE_STEPS = 256;

    private static @Nullable LensFx shared;

    private Show() {}

    /** The best device, opened once however often a cell runs. It stays open until the kernel ends; do not close it. */
    public static synchronized LensFx device() {
        if (shared == null) {
            shared = LensFx.open();
        }
        return shared;
    }

    /**
     * Source for the kernel's {@code eval}. It imports the API, and has pictures, sheets, depth maps and blur maps
     * drawn to fit the page. The two kernels have the same renderer, and differ only in how it is reached.
     */
    public static String setUp() {
        return """
                import dev.lensfx.batch.*; import dev.lensfx.depth.*; import dev.lensfx.effect.*;
                import dev.lensfx.image.*; import dev.lensfx.io.*;
                import dev.lensfx.job.*; import dev.lensfx.notebook.*;
                import java.nio.file.Path;
                for (Class<?> type : java.util.List.of(Image.class, Sheet.class, DepthMap.class, BlurMap.class)) {
                    %s.getRenderer().createRegistration(type).register((value, context) ->
                        context.getOutputContainer().putData("image/jpeg", Show.toJpeg(value)));
                }
                """.formatted(
                onIjava() ? "getKernelInstance()" : "org.dflib.jjava.jupyter.kernel.BaseKernel.notebookKernel()");
    }

    /**
     * What {@link #setUp} shows, as a JPEG in Base64. JJava's own encoder drops a file's last bytes, and a browser then
     * drops the last rows.
     */
    public static String toJpeg(Object value) {
        byte[] jpeg = Images.encode(draw(value), "jpg", WriteOptions.DEFAULT.quality(80));
        return Base64.getEncoder().encodeToString(jpeg);
    }

    private static boolean onIjava() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith("io.github.spencerpark.")));
    }

    /**
     * An {@link Image}, {@link Sheet}, {@link DepthMap} or {@link BlurMap} in 8-bit sRGB, no wider than a notebook's
     * page.
     */
    public static BufferedImage toFit(Object value) {
        return AwtBridge.toBufferedImage(draw(value));
    }

    private static Image draw(Object value) {
        if (value instanceof Image picture) {
            return Drawing.fitted(picture, PAGE_WIDTH);
        }
        if (value instanceof Sheet sheet) {
            return sheet.width(PAGE_WIDTH).toImage();
        }
        if (value instanceof DepthMap depth) {
            List<String> range = depth.pipeline().disparity().describeRange();
            Image scale = DepthMap.of(ramp(1, 0)).kind(DepthKind.NEAR_WHITE).toNearWhite(SampleType.UINT8);
            return withScale(depth.toNearWhite(SampleType.UINT8), scale, range.get(0), range.get(1));
        }
        if (value instanceof BlurMap blur) {
            BlurMap scale =
                    BlurMap.of(SCALE_STEPS, 1, ramp(blur.min(), blur.max()).toFloats());
            return withScale(
                    tinted(blur),
                    tinted(scale),
                    Text.number(blur.min(), 3) + " px",
                    Text.number(blur.max(), 3) + " px");
        }
        throw new IllegalArgumentException("cannot draw a " + value.getClass().getSimpleName());
    }

    /** The part of a picture around a pixel. A {@link Sheet} enlarges it so that its pixels show. */
    public static Image crop(Image picture, int centreX, int centreY, int width, int height) {
        if (width < 1 || height < 1 || width > picture.width() || height > picture.height()) {
            throw new IllegalArgumentException("cannot cut " + Text.size(width, height) + " out of " + picture);
        }
        int left = Math.max(0, Math.min(picture.width() - width, centreX - width / 2));
        int top = Math.max(0, Math.min(picture.height() - height, centreY - height / 2));
        int channels = picture.channels();
        Image part = Pixels.blank(width, height, channels, picture.type());
        for (int y = 0; y < height; y++) {
            System.arraycopy(
                    Pixels.array(picture),
                    ((top + y) * picture.width() + left) * channels,
                    Pixels.array(part),
                    y * width * channels,
                    width * channels);
        }
        return part.withMetadata(picture.metadata());
    }

    private static Image ramp(float from, float to) {
        float[] values = new float[SCALE_STEPS];
        for (int step = 0; step < SCALE_STEPS; step++) {
            values[step] = (float) (from + (double) (to - from) * step / SCALE_STEPS);
        }
        return Image.of(SCALE_STEPS, 1, 1, values);
    }

    private static Image tinted(BlurMap blur) {
        byte[] white = new byte[blur.width() * blur.height()];
        Arrays.fill(white, (byte) 255);
        return CocViews.preview(
                Image.of(blur.width(), blur.height(), 1, white),
                CocMap.adopt(blur.toImage(), blur.min(), blur.max(), 0));
    }

    private static Image withScale(Image map, Image scale, String left, String right) {
        return Drawing.withScale(map, scale, left, right, PAGE_WIDTH * 2 / 3);
    }
}
