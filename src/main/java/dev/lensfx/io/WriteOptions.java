package dev.lensfx.io;

import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.setting.SettingValues;

/** How pictures are written. Immutable; start from {@link #DEFAULT}. */
public final class WriteOptions {

    /** Quality 95, with the metadata. */
    public static final WriteOptions DEFAULT = new WriteOptions(SettingValues.NONE.get(PictureWriter.QUALITY), true);

    private final int quality;
    private final boolean keepsExif;

    private WriteOptions(int quality, boolean keepsExif) {
        this.quality = quality;
        this.keepsExif = keepsExif;
    }

    /** The quality of JPEG and WebP, from 1 to 100. At 100, WebP is lossless. */
    public WriteOptions quality(int percent) {
        return new WriteOptions(PictureWriter.QUALITY.check(percent), keepsExif);
    }

    /**
     * Leaves out all metadata that may be personal: EXIF, XMP, IPTC, comments, text and an EXR's descriptive
     * attributes. The colour profile, the resolution and a render's passes stay.
     */
    public WriteOptions strip() {
        return new WriteOptions(quality, false);
    }

    @Override
    public String toString() {
        return "WriteOptions[quality=" + quality + ", keepsExif=" + keepsExif + "]";
    }

    int quality() {
        return quality;
    }

    boolean strips() {
        return !keepsExif;
    }
}
