package dev.lensfx.internal.metadata;

import dev.lensfx.internal.metadata.TiffDirectory.Field;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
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
    private static final int SUBJECT_DISTANCE = 37382;
    static final int SUBJECT_AREA = 37396;

    static final int SUBJECT_LOCATION = 41492;

    private static final int CAMERA_DIRECTORY = 34665;
    private static final int GPS_DIRECTORY = 34853;
    private static final int INTEROPERABILITY_DIRECTORY = 40965;
    static final int MAKER_NOTE = 37500;
    static final int PIXELS_ACROSS = 40962;
    static final int PIXELS_DOWN = 40963;
    private static final Set<Integer> DIRECTORIES = Set.of(CAMERA_DIRECTORY, GPS_DIRECTORY, INTEROPERABILITY_DIRECTORY);

    /** The tags that lead to pixels: strips, tiles, further directories and a JPEG. */
    private static final Set<Integer> PIXEL_POINTERS = Set.of(273, 279, 324, 325, 330, 513, 514);

    /** Tables of numbers that may be long: a transfer function, an RPC model, and GeoTIFF's points, keys and values. */
    private static final Set<Integer> TABLES = Set.of(301, 50844, 33922, 34735, 34736);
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

    /** Of the values in one directory together. */
    private static final int MOST_COPIED_BYTES = 4 << 20;

    private static final int MOST_COPIED_TAGS = 256;

    private Exif() {}

    public static Orientation orientation(@Nullable ByteSlice exif) {
        try {
            return exif == null
                    ? Orientation.UPRIGHT
                    : Orientation.ofTag(TiffDirectory.of(structure(exif)).number(TiffDirectory.ORIENTATION, 1));
        } catch (MalformedFileException damaged) {
            return Orientation.UPRIGHT;
        }
    }

    /** In metres; NaN if it is not recorded, or is recorded as unknown or as infinite. */
    public static double subjectDistance(byte @Nullable [] exif) {
        try {
            TiffDirectory camera = exif == null ? null : cameraDirectory(new ByteSlice(exif));
            double metres = camera == null ? 0 : camera.ratio(SUBJECT_DISTANCE);
            return metres > 0 && metres < 1e4 ? metres : Double.NaN;
        } catch (MalformedFileException damaged) {
            return Double.NaN;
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
     * The data for the upright picture, without any thumbnail or preview; null if it is damaged. What is kept stays in
     * its place, since maker notes hold offsets that would break if anything moved. All other bytes become 0.
     *
     * @param onLoss is given the name of each tag that is dropped because it may hold a picture
     */
    static byte @Nullable [] forShownPicture(
            ByteSlice exif, Orientation turn, int width, int height, Consumer<String> onLoss) {
        try {
            TiffDirectory main = TiffDirectory.of(structure(exif));
            byte[] copy = structure(exif).toArray();
            main.patch(copy, TiffDirectory.ORIENTATION, 1);
            main.patch(copy, TiffDirectory.WIDTH, width);
            main.patch(copy, TiffDirectory.HEIGHT, height);
            TiffDirectory camera = main.child(CAMERA_DIRECTORY);
            if (camera != null) {
                camera.patch(copy, PIXELS_ACROSS, width);
                camera.patch(copy, PIXELS_DOWN, height);
                turnSubject(camera, copy, turn, width, height);
            }
            byte[] kept = Arrays.copyOf(Arrays.copyOf(copy, 8), copy.length);
            ByteSlice patched = new ByteSlice(copy);
            int end = keep(TiffDirectory.of(patched), 2, patched, kept, onLoss);
            byte[] shown = Arrays.copyOf(kept, Math.max(8, end));
            // In damaged data, a patch or a value may overlap the main directory, which the writers read again.
            TiffDirectory.of(new ByteSlice(shown));
            return shown;
        } catch (MalformedFileException damaged) {
            return null;
        }
    }

    /** The data of an upright picture, after that has been scaled to this size. */
    public static byte @Nullable [] resized(byte[] exif, int width, int height) {
        return forShownPicture(new ByteSlice(exif), Orientation.UPRIGHT, width, height, lost -> {});
    }

    /** Copies a directory and so many levels below it. Returns where the last of their bytes ends. */
    private static int keep(TiffDirectory directory, int levels, ByteSlice exif, byte[] kept, Consumer<String> onLoss) {
        int end = 0;
        long bytes = 0;
        NavigableMap<Integer, Field> entries = new TreeMap<>();
        for (Map.Entry<Integer, Field> tagged : directory.entries.entrySet()) {
            int tag = tagged.getKey();
            Field field = tagged.getValue();
            // Values that overlap could take very long to look through.
            bytes += field.values().length();
            if (bytes > 2L * exif.length()) {
                throw MalformedFileException.truncated();
            }
            if (DIRECTORIES.contains(tag)) {
                TiffDirectory child = levels == 0 ? null : intactChild(directory, tag, onLoss);
                if (child != null) {
                    end = Math.max(end, keep(child, levels - 1, exif, kept, onLoss));
                    entries.put(tag, field);
                }
            } else if (tag == MAKER_NOTE
                    ? MakerNote.mayHoldPicture(field, exif)
                    : !TABLES.contains(tag) && EmbeddedPictures.mayBeIn(field.values())) {
                onLoss.accept((tag == MAKER_NOTE ? "EXIF maker note" : "EXIF tag " + tag) + EmbeddedPictures.REASON);
            } else if (!PIXEL_POINTERS.contains(tag)) {
                entries.put(tag, field);
            }
        }
        return Math.max(end, directory.rewrite(entries, kept));
    }

    /** A block of EXIF data from the tags of a TIFF file; null if they say no more than the resolution. */
    public static @Nullable ByteSlice extract(TiffDirectory main, Consumer<String> onLoss) {
        ByteSink out = ByteSink.littleEndian().latin1("II*\0").u32(0);
        NavigableMap<Integer, Field> entries = copy(main, out, onLoss);
        return RESOLUTION.containsAll(entries.keySet()) ? null : new ByteSlice(TiffDirectory.finish(out, entries));
    }

    /**
     * Appends the camera and GPS directories to a TIFF structure, and returns the entries for its main directory.
     *
     * @param onLoss is given the name of each thing that cannot be moved
     */
    public static NavigableMap<Integer, Field> copy(TiffDirectory main, ByteSink out, Consumer<String> onLoss) {
        NavigableMap<Integer, Field> descriptive = new TreeMap<>(main.entries);
        for (int[] range : STRUCTURAL) {
            descriptive.subMap(range[0], true, range[1], true).clear();
        }
        NavigableMap<Integer, Field> entries = movable(descriptive, onLoss);
        for (int tag : List.of(CAMERA_DIRECTORY, GPS_DIRECTORY)) {
            TiffDirectory child = intactChild(main, tag, onLoss);
            if (child != null) {
                NavigableMap<Integer, Field> own = movable(child.entries, onLoss);
                TiffDirectory below = intactChild(child, INTEROPERABILITY_DIRECTORY, onLoss);
                if (below != null) {
                    own.put(INTEROPERABILITY_DIRECTORY, TiffDirectory.append(out, movable(below.entries, onLoss)));
                }
                entries.put(tag, TiffDirectory.append(out, own));
            }
        }
        return entries;
    }

    private static @Nullable TiffDirectory intactChild(TiffDirectory main, int tag, Consumer<String> onLoss) {
        try {
            return main.child(tag);
        } catch (MalformedFileException damaged) {
            onLoss.accept("damaged EXIF tags");
            return null;
        }
    }

    private static NavigableMap<Integer, Field> movable(Map<Integer, Field> all, Consumer<String> onLoss) {
        NavigableMap<Integer, Field> entries = new TreeMap<>();
        long bytes = 0;
        for (Map.Entry<Integer, Field> tagged : all.entrySet()) {
            ByteSlice values = tagged.getValue().values();
            // Types above 12 are pointers and BigTIFF's long numbers.
            if (tagged.getKey() == INTEROPERABILITY_DIRECTORY
                    || tagged.getValue().type() > 12) {
                continue;
            }
            if (tagged.getKey() == MAKER_NOTE && !MakerNote.isMovable(values)) {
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

    /** Updates EXIF's subject area in a copy of its structure, for the turned picture of this size. */
    private static void turnSubject(TiffDirectory camera, byte[] copy, Orientation turn, int width, int height) {
        // The coordinates count the pixels that the camera stored, and the picture may have been scaled since.
        long stated = Math.max(camera.number(PIXELS_ACROSS, 0), camera.number(PIXELS_DOWN, 0));
        double scale = stated > 0 ? (double) Math.max(width, height) / stated : 1;
        for (int tag : List.of(SUBJECT_AREA, SUBJECT_LOCATION)) {
            Field entry = camera.entries.get(tag);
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
