package dev.lensfx.internal.metadata;

import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries EXIF data (CIPA DC-008) from an input to an output. Damaged data never fails the picture.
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
    /** Ranges of the main directory's tags that say how pixels are stored, hold offsets, or are carried separately. */
    private static final int[][] STRUCTURAL = {
        {254, 266},
        {273, 274},
        {277, 281},
        {284, 284},
        {288, 293},
        {297, 297},
        {301, 301},
        {317, 559},
        {700, 700},
        {32995, 32998},
        {33723, 33723},
        {34377, 34377},
        {CAMERA_DIRECTORY, CAMERA_DIRECTORY},
        {34675, 34675},
        {GPS_DIRECTORY, GPS_DIRECTORY},
        {37724, 37724}
    };

    /** The resolution across and down, and its unit. */
    private static final Set<Integer> RESOLUTION = Set.of(282, 283, 296);

    /** How the maker notes start whose offsets count from the note itself, so that it can be moved. */
    private static final List<String> MOVABLE_NOTES =
            List.of("Apple iOS\0", "Nikon\0\2", "FUJIFILM", "OLYMPUS\0", "OM SYSTEM");

    private static final int WIDTH = 256;
    private static final int HEIGHT = 257;
    private static final int STRIP_OFFSETS = 273;
    private static final int STRIP_LENGTHS = 279;

    /** Of the values in one directory together. */
    private static final int MOST_COPIED_BYTES = 4 << 20;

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
     * The data for the upright picture, without its thumbnail; null if it is damaged. A copy is patched and not
     * rebuilt, since maker notes hold offsets that would break if anything moved.
     */
    static byte @Nullable [] forShownPicture(ByteSlice exif, Orientation turn, int width, int height) {
        try {
            TiffDirectory main = TiffDirectory.of(structure(exif));
            byte[] copy = structure(exif).toArray();
            main.patch(copy, ORIENTATION, 1);
            main.patch(copy, WIDTH, width);
            main.patch(copy, HEIGHT, height);
            TiffDirectory camera = main.child(CAMERA_DIRECTORY);
            if (camera != null) {
                camera.patch(copy, PIXELS_ACROSS, width);
                camera.patch(copy, PIXELS_DOWN, height);
                SubjectAreas.turnInExif(camera, copy, turn, width, height);
            }
            TiffDirectory thumbnail = main.unlinkNext(copy);
            long start = thumbnail == null ? 0 : thumbnail.number(THUMBNAIL_OFFSET, thumbnail.number(STRIP_OFFSETS, 0));
            long length =
                    thumbnail == null ? 0 : thumbnail.number(THUMBNAIL_LENGTH, thumbnail.number(STRIP_LENGTHS, 0));
            if (start <= 0 || start >= copy.length || length <= 0) {
                return checked(copy);
            }
            if (length >= copy.length - start) {
                return checked(Arrays.copyOf(copy, (int) start));
            }
            Arrays.fill(copy, (int) start, (int) (start + length), (byte) 0);
            return checked(copy);
        } catch (MalformedFileException damaged) {
            return null;
        }
    }

    /** A block of EXIF data from the tags of a TIFF file; null if they say no more than the resolution. */
    public static @Nullable ByteSlice extract(TiffDirectory main, Consumer<String> onLoss) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(new byte[] {'I', 'I', 42, 0, 0, 0, 0, 0});
        NavigableMap<Integer, TiffDirectory.Field> entries = copy(main, out, onLoss);
        return RESOLUTION.containsAll(entries.keySet())
                ? null
                : new ByteSlice(TiffDirectory.finish(out, TiffDirectory.append(out, entries)));
    }

    /**
     * Appends the camera and GPS directories to a TIFF structure, and returns the entries for its main directory.
     *
     * @param onLoss is given the name of each thing that cannot be moved
     */
    public static NavigableMap<Integer, TiffDirectory.Field> copy(
            TiffDirectory main, ByteArrayOutputStream out, Consumer<String> onLoss) {
        NavigableMap<Integer, TiffDirectory.Field> descriptive = new TreeMap<>(main.entries);
        for (int[] range : STRUCTURAL) {
            descriptive.subMap(range[0], true, range[1], true).clear();
        }
        NavigableMap<Integer, TiffDirectory.Field> entries = movable(descriptive, onLoss);
        for (int tag : List.of(CAMERA_DIRECTORY, GPS_DIRECTORY)) {
            TiffDirectory child = intactChild(main, tag, onLoss);
            if (child != null) {
                NavigableMap<Integer, TiffDirectory.Field> own = movable(child.entries, onLoss);
                TiffDirectory interoperability = intactChild(child, INTEROPERABILITY_DIRECTORY, onLoss);
                if (interoperability != null) {
                    own.put(INTEROPERABILITY_DIRECTORY, appended(out, movable(interoperability.entries, onLoss)));
                }
                entries.put(tag, appended(out, own));
            }
        }
        return entries;
    }

    /** Appends a directory, and returns the entry that points to it. */
    private static TiffDirectory.Field appended(
            ByteArrayOutputStream out, NavigableMap<Integer, TiffDirectory.Field> entries) {
        return TiffDirectory.Field.of(TiffDirectory.LONG, TiffDirectory.append(out, entries));
    }

    private static @Nullable TiffDirectory intactChild(TiffDirectory main, int tag, Consumer<String> onLoss) {
        try {
            return main.child(tag);
        } catch (MalformedFileException damaged) {
            onLoss.accept("damaged EXIF tags");
            return null;
        }
    }

    private static NavigableMap<Integer, TiffDirectory.Field> movable(
            Map<Integer, TiffDirectory.Field> all, Consumer<String> onLoss) {
        NavigableMap<Integer, TiffDirectory.Field> entries = new TreeMap<>();
        long bytes = 0;
        for (Map.Entry<Integer, TiffDirectory.Field> tagged : all.entrySet()) {
            ByteSlice values = tagged.getValue().values();
            // Types above 12 are pointers and BigTIFF's long numbers.
            if (tagged.getKey() == INTEROPERABILITY_DIRECTORY
                    || tagged.getValue().type() > 12) {
                continue;
            }
            if (tagged.getKey() == MAKER_NOTE && MOVABLE_NOTES.stream().noneMatch(start -> values.has(0, start))) {
                onLoss.accept("EXIF maker note");
            } else if (bytes + values.length() > MOST_COPIED_BYTES || entries.size() == MOST_COPIED_TAGS) {
                onLoss.accept("oversized EXIF tags");
            } else {
                bytes += values.length();
                entries.put(tagged.getKey(), tagged.getValue());
            }
        }
        return entries;
    }

    /** In damaged data, a patch or the thumbnail may overlap the main directory, which the writers read again. */
    private static byte[] checked(byte[] exif) {
        TiffDirectory.of(new ByteSlice(exif));
        return exif;
    }
}
