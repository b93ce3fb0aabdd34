package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.ByteSlice;
import org.jspecify.annotations.Nullable;

/** An iPhone's maker note. */
public final class AppleMakerNote {
    private static final int FIRST_DIRECTORY = 14;
    private static final int HDR_HEADROOM = 33;
    private static final int HDR_GAIN = 48;

    private AppleMakerNote() {}

    /** In stops, as Apple's "Applying Apple HDR effect to your photos" works it out; NaN if the note is gone. */
    public static double headroom(@Nullable ByteSlice exif) {
        TiffDirectory camera = exif == null ? null : Exif.cameraDirectory(exif);
        ByteSlice note = camera == null ? null : camera.bytes(Exif.MAKER_NOTE);
        if (note == null || !note.has(0, "Apple iOS\0")) {
            return Double.NaN;
        }
        TiffDirectory tags = new TiffDirectory(note.has(12, "II") ? note.littleEndian() : note, FIRST_DIRECTORY);
        double headroom = ratio(tags.entries.get(HDR_HEADROOM), Double.NaN);
        // The first iPhones with a gain map leave this one out.
        double gain = ratio(tags.entries.get(HDR_GAIN), 0);
        double low = gain <= 0.01 ? 1.8 - 20 * gain : 1.601 - 0.101 * gain;
        double high = gain <= 0.01 ? 3 - 70 * gain : 2.303 - 0.303 * gain;
        return Double.isNaN(headroom) ? headroom : Math.max(0, headroom < 1 ? low : high);
    }

    private static double ratio(TiffDirectory.@Nullable Field entry, double fallback) {
        return entry == null
                ? fallback
                : (double) entry.values().s32(0) / entry.values().s32(4);
    }
}
