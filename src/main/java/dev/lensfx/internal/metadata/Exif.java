package dev.lensfx.internal.metadata;

import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Carries EXIF data (CIPA DC-008) from an input to an output. Damaged data is dropped; it does not fail the picture.
 */
public final class Exif {
    public static final int ORIENTATION = 274;
    private static final int CAMERA_DIRECTORY = 34665;
    private static final int GPS_DIRECTORY = 34853;
    private static final int INTEROPERABILITY_DIRECTORY = 40965;
    static final int MAKER_NOTE = 37500;
    static final int PIXELS_ACROSS = 40962;
    static final int PIXELS_DOWN = 40963;
    private static final int THUMBNAIL_OFFSET = 513;
    private static final int THUMBNAIL_LENGTH = 514;
    /** Description, make, model, resolution, software, date, artist, copyright: not about how the pixels are stored. */
    private static final Set<Integer> DESCRIPTIVE = Set.of(270, 271, 272, 282, 283, 296, 305, 306, 315, 33432);

    private static final int LARGEST_COPIED_VALUE = 1 << 16;
    private static final int MOST_COPIED_TAGS = 256;

    private Exif() {}

    public static Orientation orientation(@Nullable ByteSlice exif) {
        try {
            return exif == null
                    ? Orientation.UPRIGHT
                    : Orientation.ofTag(TiffDirectory.of(structure(exif)).number(ORIENTATION, 1));
        } catch (MalformedFileException damaged) {
            return Orientation.UPRIGHT;
        }
    }

    static @Nullable TiffDirectory cameraDirectory(ByteSlice exif) {
        return TiffDirectory.of(structure(exif)).child(CAMERA_DIRECTORY);
    }

    /** Some programs keep JPEG's label in the chunks of PNG and WebP. */
    private static ByteSlice structure(ByteSlice exif) {
        return exif.has(0, "Exif\0\0") ? exif.from(6) : exif;
    }

    /**
     * The data for the upright picture, without its thumbnail. It is changed in place, since maker notes hold offsets
     * that nobody else can move.
     */
    public static byte @Nullable [] forShownPicture(@Nullable ByteSlice exif, int width, int height) {
        if (exif == null) {
            return null;
        }
        try {
            TiffDirectory main = TiffDirectory.of(structure(exif));
            byte[] copy = structure(exif).toArray();
            main.patch(copy, ORIENTATION, 1);
            TiffDirectory camera = main.child(CAMERA_DIRECTORY);
            if (camera != null) {
                camera.patch(copy, PIXELS_ACROSS, width);
                camera.patch(copy, PIXELS_DOWN, height);
            }
            TiffDirectory thumbnail = main.unlinkNext(copy);
            long start = thumbnail == null ? 0 : thumbnail.number(THUMBNAIL_OFFSET, 0);
            long length = thumbnail == null ? 0 : thumbnail.number(THUMBNAIL_LENGTH, 0);
            if (start <= 0 || start >= copy.length || length <= 0) {
                return copy;
            }
            if (length >= copy.length - start) {
                return Arrays.copyOf(copy, (int) start);
            }
            Arrays.fill(copy, (int) start, (int) (start + length), (byte) 0);
            return copy;
        } catch (MalformedFileException damaged) {
            return null;
        }
    }

    /** A block of EXIF data from the tags of a TIFF file. */
    public static @Nullable ByteSlice extract(TiffDirectory main) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(new byte[] {'I', 'I', 42, 0, 0, 0, 0, 0});
        NavigableMap<Integer, TiffDirectory.Field> entries = copy(main, out);
        return entries.isEmpty() ? null : new ByteSlice(TiffDirectory.finish(out, TiffDirectory.append(out, entries)));
    }

    /** Appends the camera's and the place's directories to a structure, and returns the entries for its main one. */
    public static NavigableMap<Integer, TiffDirectory.Field> copy(TiffDirectory main, ByteArrayOutputStream out) {
        NavigableMap<Integer, TiffDirectory.Field> entries = movable(main);
        entries.keySet().retainAll(DESCRIPTIVE);
        for (int tag : List.of(CAMERA_DIRECTORY, GPS_DIRECTORY)) {
            TiffDirectory child = intactChild(main, tag);
            if (child != null) {
                entries.put(tag, TiffDirectory.Field.of(TiffDirectory.LONG, TiffDirectory.append(out, movable(child))));
            }
        }
        return entries;
    }

    private static @Nullable TiffDirectory intactChild(TiffDirectory main, int tag) {
        try {
            return main.child(tag);
        } catch (MalformedFileException damaged) {
            return null;
        }
    }

    private static NavigableMap<Integer, TiffDirectory.Field> movable(TiffDirectory directory) {
        NavigableMap<Integer, TiffDirectory.Field> entries = new TreeMap<>();
        directory.entries.forEach((tag, entry) -> {
            boolean holdsOffsets = tag == MAKER_NOTE || tag == INTEROPERABILITY_DIRECTORY || entry.type() > 12;
            if (!holdsOffsets && entry.values().length() <= LARGEST_COPIED_VALUE && entries.size() < MOST_COPIED_TAGS) {
                entries.put(tag, entry);
            }
        });
        return entries;
    }
}
