package dev.lensfx.io;

import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.setting.SettingValues;

/** How pictures are written. Immutable; start from {@link #DEFAULT}. */
public final class WriteOptions {

    /** Quality 95, with the EXIF data. */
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

    /** Leaves out the EXIF data: camera, time and place. The colour profile stays, since the colours depend on it. */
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

    boolean keepsExif() {
        return keepsExif;
    }
}
