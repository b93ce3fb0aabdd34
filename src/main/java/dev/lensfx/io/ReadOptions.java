package dev.lensfx.io;

import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;
import dev.lensfx.internal.Text;
import org.jspecify.annotations.Nullable;

/** How pictures and depth maps are read. Immutable; start from {@link #DEFAULT}. */
public final class ReadOptions {
    @Internal
    public static final Setting MAX_MEGAPIXELS =
            Setting.real("max-megapixels", "N", 0.001, 536, 268, "larger files are refused");

    /** A limit of 268 megapixels, and everything else judged from the file. */
    public static final ReadOptions DEFAULT = new ReadOptions(MAX_MEGAPIXELS.fallback(), null, DepthOrientation.AUTO);

    private final double maxMegapixels;
    private final @Nullable String depthChannel;
    private final DepthOrientation depthOrientation;

    private ReadOptions(double maxMegapixels, @Nullable String depthChannel, DepthOrientation depthOrientation) {
        this.maxMegapixels = maxMegapixels;
        this.depthChannel = depthChannel;
        this.depthOrientation = depthOrientation;
    }

    /** A file whose header states more pixels than this, in millions, is refused before it is decoded. */
    public ReadOptions maxMegapixels(double limit) {
        return new ReadOptions(MAX_MEGAPIXELS.check(limit), depthChannel, depthOrientation);
    }

    /** Picks the depth by name: a channel of an EXR file, an array of an .npz file, or R, G, B or A. */
    public ReadOptions depthChannel(String name) {
        return new ReadOptions(maxMegapixels, name, depthOrientation);
    }

    /** Says how a depth map lies when its photo has an EXIF orientation. */
    public ReadOptions depthOrientation(DepthOrientation orientation) {
        return new ReadOptions(maxMegapixels, depthChannel, orientation);
    }

    @Nullable
    String depthChannel() {
        return depthChannel;
    }

    DepthOrientation depthOrientation() {
        return depthOrientation;
    }

    @Override
    public String toString() {
        return "ReadOptions[depthChannel=" + depthChannel + ", depthOrientation=" + depthOrientation + "]";
    }

    void checkSize(long width, long height) {
        if (width < 1 || height < 1) {
            throw new BadFile("the file is damaged: it states a size of " + Text.size(width, height));
        }
        // Rounded down, so that 16384 x 16384 counts as 268.
        double megapixels = (double) width * height / 1e6;
        if ((maxMegapixels >= 100 ? Math.floor(megapixels) : megapixels) > maxMegapixels) {
            throw new BadFile("it is " + Text.size(width, height) + ", over the limit of " + Text.number(maxMegapixels)
                    + " megapixels; --max-megapixels raises that");
        }
    }
}
