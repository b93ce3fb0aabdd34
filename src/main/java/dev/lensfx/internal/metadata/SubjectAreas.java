package dev.lensfx.internal.metadata;

import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import dev.lensfx.internal.pixels.NormalizedRect;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds where a camera or an editor has recorded a face or the focus. Damaged data counts as no record. */
public final class SubjectAreas {
    /** The word by which an XMP packet with regions is known. */
    public static final String REGIONS = "metadataworkinggroup.com/schemas/regions";

    static final String AREA = "http://ns.adobe.com/xmp/sType/Area#";
    private static final int SUBJECT_AREA = 37396;
    private static final int SUBJECT_LOCATION = 41492;

    private SubjectAreas() {}

    /** In the stored pixels: the largest face, else a pet, else the focus, else EXIF's subject. */
    public static @Nullable NormalizedRect find(Supplier<Xmp> xmp, @Nullable ByteSlice exif, long width, long height) {
        try {
            NormalizedRect region = inRegions(xmp.get());
            return region != null || exif == null ? region : inExif(exif, width, height);
        } catch (MalformedFileException | NumberFormatException damaged) {
            return null;
        }
    }

    /** Metadata Working Group, Guidelines for Handling Image Metadata 2.0, section 5.9. */
    private static @Nullable NormalizedRect inRegions(Xmp xmp) {
        List<Map<String, String>> areas = xmp.structures(AREA);
        List<String> types = xmp.texts("http://www." + REGIONS, "Type");
        for (String wanted : List.of("Face", "Pet", "Focus")) {
            NormalizedRect largest = null;
            for (int index = 0; index < areas.size() && types.size() == areas.size(); index++) {
                Map<String, String> fields = areas.get(index);
                NormalizedRect area = !types.get(index).equals(wanted)
                        ? null
                        : NormalizedRect.of(
                                number(fields, "x"), number(fields, "y"), number(fields, "w"), number(fields, "h"));
                if (area != null
                        && (largest == null || area.width() * area.height() > largest.width() * largest.height())) {
                    largest = area;
                }
            }
            if (largest != null) {
                return largest;
            }
        }
        return null;
    }

    private static double number(Map<String, String> fields, String name) {
        return Double.parseDouble(fields.getOrDefault(name, "NaN"));
    }

    /** A point, a circle or a rectangle, in the pixels that the camera stored. */
    private static @Nullable NormalizedRect inExif(ByteSlice exif, long width, long height) {
        TiffDirectory camera = Exif.cameraDirectory(exif);
        TiffDirectory.Field entry =
                camera == null ? null : camera.entries.getOrDefault(SUBJECT_AREA, camera.entries.get(SUBJECT_LOCATION));
        if (camera == null || entry == null || entry.count() < 2) {
            return null;
        }
        double across = (double) camera.number(Exif.PIXELS_ACROSS, width);
        double down = (double) camera.number(Exif.PIXELS_DOWN, height);
        // A picture of another shape has been cropped or turned since.
        if (!(Math.abs(across * height / (down * width) - 1) < 0.02)) {
            return null;
        }
        double wide = entry.count() > 2 ? (double) entry.number(2) : 0;
        double tall = entry.count() > 3 ? (double) entry.number(3) : wide;
        return NormalizedRect.of(entry.number(0) / across, entry.number(1) / down, wide / across, tall / down);
    }

    /** Updates EXIF's subject area in a copy of its structure, for the turned picture of this size. */
    static void turnInExif(TiffDirectory camera, byte[] copy, Orientation turn, int width, int height) {
        // The coordinates count the pixels that the camera stored, and the picture may have been scaled since.
        long across = camera.number(Exif.PIXELS_ACROSS, 0);
        long down = camera.number(Exif.PIXELS_DOWN, 0);
        long stated = Math.max(across, down);
        double scale = stated > 0 ? (double) Math.max(width, height) / stated : 1;
        for (int tag : List.of(SUBJECT_AREA, SUBJECT_LOCATION)) {
            TiffDirectory.Field entry = camera.entries.get(tag);
            int count = entry == null ? 0 : entry.count();
            for (int index = 0; entry != null && index < count && count >= 2 && count <= 4; index++) {
                // The values are x and y, then a circle's diameter or a rectangle's sides.
                boolean swapped = turn.transposed() && !(count == 3 && index == 2);
                long value = Math.round(scale * entry.number(swapped ? index ^ 1 : index));
                value = index == 0 && turn.mirrorsX()
                        ? width - value
                        : index == 1 && turn.mirrorsY() ? height - value : value;
                entry.part(index, count).patch(copy, (int) Math.max(0, value));
            }
        }
    }
}
