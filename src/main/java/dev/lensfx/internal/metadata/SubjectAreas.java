package dev.lensfx.internal.metadata;

import dev.lensfx.internal.pixels.NormalizedRect;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where a camera or an editor has recorded a face or the focus. Damaged data counts as no record. */
public final class SubjectAreas {
    /** The word by which an XMP packet with regions is known. */
    public static final String REGIONS = "metadataworkinggroup.com/schemas/regions";

    static final String AREA = "http://ns.adobe.com/xmp/sType/Area#";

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
        if (types.size() != areas.size()) {
            return null;
        }
        return Stream.of("Face", "Pet", "Focus")
                .flatMap(wanted -> IntStream.range(0, areas.size())
                        .filter(index -> types.get(index).equals(wanted))
                        .mapToObj(areas::get)
                        .flatMap(area -> Stream.ofNullable(NormalizedRect.of(
                                number(area, "x"), number(area, "y"), number(area, "w"), number(area, "h"))))
                        .max(Comparator.comparingDouble(area -> area.width() * area.height()))
                        .stream())
                .findFirst()
                .orElse(null);
    }

    private static double number(Map<String, String> fields, String name) {
        return Double.parseDouble(fields.getOrDefault(name, "NaN"));
    }

    /** A point, a circle or a rectangle, in the pixels that the camera stored. */
    private static @Nullable NormalizedRect inExif(ByteSlice exif, long width, long height) {
        TiffDirectory camera = Exif.cameraDirectory(exif);
        TiffDirectory.Field entry = camera == null
                ? null
                : camera.entries.getOrDefault(Exif.SUBJECT_AREA, camera.entries.get(Exif.SUBJECT_LOCATION));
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
}
