package dev.lensfx.internal.pixels;

import org.jspecify.annotations.Nullable;

/** What travels with a picture's pixels from the input file to the output file. Nobody changes the arrays. */
public final class Metadata {
    public static final Metadata NONE = new Metadata(ToneCurve.SRGB, null, null, 1, null);

    private final ToneCurve curve;
    private final byte @Nullable [] profile;
    private final byte @Nullable [] exif;
    private final int orientation;
    private final @Nullable Area subject;

    public Metadata(
            ToneCurve curve,
            byte @Nullable [] profile,
            byte @Nullable [] exif,
            int orientation,
            @Nullable Area subject) {
        this.subject = subject;
        this.orientation = orientation;
        this.curve = curve;
        this.profile = profile;
        this.exif = exif;
    }

    /** What the picture's integer samples mean, or would mean if it were stored in integers. */
    public ToneCurve curve() {
        return curve;
    }

    /** The EXIF orientation that was applied to the file's pixels, which a separate depth map may need too. */
    public int orientation() {
        return orientation;
    }

    /** The ICC profile. */
    public byte @Nullable [] profile() {
        return profile;
    }

    /** The EXIF block, from its TIFF header on. */
    public byte @Nullable [] exif() {
        return exif;
    }

    /** Where the file says that a face or the focus is. */
    public @Nullable Area subject() {
        return subject;
    }
}
