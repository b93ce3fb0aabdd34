package dev.lensfx.internal.depth;

import dev.lensfx.depth.MaskChannel;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.repair.AlphaMatte;
import dev.lensfx.internal.system.Text;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A picture that is read as a mask or as an alpha matte, and the size to scale it to. {@code Mask} wraps it. */
public final class MaskImage {
    /**
     * An integer mask whose values run from 0 to at most this holds a segmentation's class numbers. Read as grey
     * levels, they would all be nearly black.
     */
    private static final int MOST_CLASSES = 24;

    private final Image source;
    private final MaskChannel channel;
    private final boolean inverted;
    private final int width;
    private final int height;

    private MaskImage(Image source, MaskChannel channel, boolean inverted, int width, int height) {
        this.source = source;
        this.channel = channel;
        this.inverted = inverted;
        this.width = width;
        this.height = height;
    }

    public static MaskImage of(Image picture) {
        return new MaskImage(picture, MaskChannel.AUTO, false, picture.width(), picture.height());
    }

    public MaskImage channel(MaskChannel chosen) {
        if (chosen == MaskChannel.ALPHA && !source.hasAlpha()) {
            throw new IllegalArgumentException("the mask has no alpha channel");
        }
        return new MaskImage(source, chosen, inverted, width, height);
    }

    public MaskImage inverted() {
        return new MaskImage(source, channel, !inverted, width, height);
    }

    public MaskImage fitTo(Image picture) {
        return new MaskImage(source, channel, inverted, picture.width(), picture.height());
    }

    public AlphaMatte toMatte() {
        return new AlphaMatte(radius(1).radii());
    }

    /** The circle of confusion in which white has this radius. */
    public CocMap radius(double pixels) {
        CocMap.RADIUS.check(pixels);
        try (MatScope mats = new MatScope()) {
            Mat stored = mats.of(source);
            Mat amount = amount(mats, stored, resolve(mats, stored));
            if (amount.cols() != width || amount.rows() != height) {
                boolean reduces = amount.cols() >= width && amount.rows() >= height;
                amount = mats.resize(
                        amount, new Size(width, height), reduces ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
            }
            if (inverted) {
                amount = mats.floats(amount, -1, 1);
            }
            // Rounding must not leave a trace of blur where the mask is black.
            Imgproc.threshold(amount, amount, 1e-6, 0, Imgproc.THRESH_TOZERO);
            Mat radii = mats.clamp(mats.floats(amount, pixels, 0), 0, pixels);
            Core.MinMaxLocResult ends = Core.minMaxLoc(radii);
            return CocMap.adopt(MatScope.toImage(radii), ends.minVal, ends.maxVal, pixels);
        }
    }

    public String describe() {
        try (MatScope mats = new MatScope()) {
            MaskChannel taken = resolve(mats, mats.of(source));
            return (taken == MaskChannel.ANY ? "anything but black" : Text.word(taken))
                    + (inverted ? ", inverted" : "");
        }
    }

    private MaskChannel resolve(MatScope mats, Mat stored) {
        if (channel != MaskChannel.AUTO) {
            return channel;
        }
        if (source.hasAlpha()) {
            Core.MinMaxLocResult alpha = Core.minMaxLoc(mats.channel(stored, 3));
            if (alpha.maxVal - alpha.minVal > 0.1 * source.type().white()) {
                return MaskChannel.ALPHA;
            }
        }
        Core.MinMaxLocResult ends = Core.minMaxLoc(brightest(mats, stored));
        boolean classes =
                source.type() != SampleType.FLOAT && ends.minVal == 0 && ends.maxVal > 0 && ends.maxVal <= MOST_CLASSES;
        return classes ? MaskChannel.ANY : MaskChannel.LUMA;
    }

    /** The chosen channel as floats, from 0 for black to 1 for white. */
    private Mat amount(MatScope mats, Mat stored, MaskChannel taken) {
        if (taken == MaskChannel.ANY) {
            return mats.floats(mats.where(brightest(mats, stored), Core.CMP_GT, 0), 1 / 255.0, 0);
        }
        Mat grey = source.channels() == 1
                ? stored
                : switch (taken) {
                    case RED -> mats.channel(stored, 0);
                    case GREEN -> mats.channel(stored, 1);
                    case BLUE -> mats.channel(stored, 2);
                    case ALPHA -> mats.channel(stored, 3);
                    default ->
                        mats.recolour(stored, source.hasAlpha() ? Imgproc.COLOR_RGBA2GRAY : Imgproc.COLOR_RGB2GRAY);
                };
        Mat amount = mats.floats(grey, 1.0 / source.type().white(), 0);
        Core.patchNaNs(amount, 0);
        Core.min(amount, Scalar.all(1), amount);
        Core.max(amount, Scalar.all(0), amount);
        return amount;
    }

    private static Mat brightest(MatScope mats, Mat stored) {
        Mat brightest = mats.channel(stored, 0);
        for (int index = 1; index < Math.min(3, stored.channels()); index++) {
            Core.max(brightest, mats.channel(stored, index), brightest);
        }
        return brightest;
    }
}
