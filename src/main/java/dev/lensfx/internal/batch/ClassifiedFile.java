package dev.lensfx.internal.batch;

import dev.lensfx.internal.formats.ImageFormat;
import java.util.regex.Pattern;

/**
 * A file, with its name split into the parts that pairing compares. All parts are in lower case.
 *
 * @param id the canonical folder and the file's name. One file that is listed twice has one id, but two links to a file
 *     have two
 * @param folder the subfolder below the one that the user named
 * @param pictureKey the name without its extension and without a word such as {@code _rgb}
 * @param mapKey the same, also without the marker. It equals the {@code pictureKey} of the map's picture
 * @param marker the word that marks it as a map, with its separator, such as {@code _depth}; or empty
 */
record ClassifiedFile(FileEntry entry, String id, String folder, String pictureKey, String mapKey, String marker) {
    private static final Pattern MASK_MARKER = Pattern.compile(".?(?:mask|matte|seg).*");
    private static final Pattern UNAMBIGUOUS_MARKER = Pattern.compile(".?(?:depth|disp|dpt|midas).*");
    /** Markers that photos also have: "mist" is weather too, and "z" a Nikon camera or a time in UTC. */
    private static final Pattern AMBIGUOUS_MARKER = Pattern.compile(".?mist.*|z.*");

    private static final Pattern NUMBER = Pattern.compile("\\d+");

    /** "focus" marks a map only where focus masks are wanted: {@code soft_focus.png} is otherwise a picture. */
    static ClassifiedFile of(FileEntry entry, String id, MapKind wanted) {
        FileNames.MapName map = wanted == MapKind.FOCUS_MASK
                ? FileNames.asFocusMask(entry.fileName())
                : FileNames.asMap(entry.fileName());
        return new ClassifiedFile(
                entry,
                id,
                FileNames.caseFolded(entry.folder()),
                FileNames.pictureKey(entry.fileName()),
                map.key(),
                map.marker());
    }

    boolean hasMarker() {
        return !marker.isEmpty();
    }

    MapKind kind() {
        if (marker.contains("focus")) {
            return MapKind.FOCUS_MASK;
        }
        return !hasMarker() ? MapKind.ANY : MASK_MARKER.matcher(marker).matches() ? MapKind.MASK : MapKind.DEPTH;
    }

    /** Whether the two names are the same apart from their extensions. */
    boolean isNamedLike(ClassifiedFile other) {
        return pictureKey.equals(other.pictureKey);
    }

    /** Such as {@code 0001.png} or {@code depth_0001.png}, which name no series. */
    boolean isOnlyNumbered() {
        return NUMBER.matcher(mapKey).matches();
    }

    boolean isArray() {
        return is(ImageFormat.NUMPY);
    }

    boolean isFloat() {
        return isArray() || is(ImageFormat.PFM) || is(ImageFormat.EXR);
    }

    boolean hasCameraFormat() {
        return is(ImageFormat.JPEG) || is(ImageFormat.HEIF);
    }

    /** Such as {@code a.npy}, {@code a.pfm} or {@code a.jpg.png}, which a tool has made from {@code a.jpg}. */
    boolean looksDerived() {
        return isArray()
                || is(ImageFormat.PFM)
                || (!hasCameraFormat() && FileNames.hasKnownExtension(FileNames.withoutExtension(entry.fileName())));
    }

    /** Such as {@code morning_mist.jpg} or {@code Z62_1234.jpg}, which have a marker only by chance. */
    boolean looksLikePhoto() {
        return hasCameraFormat() && AMBIGUOUS_MARKER.matcher(marker).matches();
    }

    /** Whether its marker is a word such as "depth", which is rare in a photo's name. */
    boolean hasUnambiguousMarker() {
        return UNAMBIGUOUS_MARKER.matcher(marker).matches();
    }

    /** Whether its name shows it to be a map, even if no picture goes with it. */
    boolean isSurelyMap() {
        if (isArray() || !hasMarker() || hasCameraFormat()) {
            return isArray();
        }
        if (isOnlyNumbered()) {
            return !(marker.equals("z") && pictureKey.endsWith("z"));
        }
        // At the start of a name, the marker may be part of a title, as in depth_of_field.png.
        return hasUnambiguousMarker() && (mapKey.isEmpty() || !pictureKey.startsWith(marker));
    }

    private boolean is(ImageFormat format) {
        return ImageFormat.named(entry.fileName()).orElse(null) == format;
    }

    /** Whether its name marks a file as a depth map. */
    static boolean isDepth(FileEntry entry) {
        ClassifiedFile file = of(entry, entry.location(), MapKind.DEPTH);
        return file.kind() == MapKind.DEPTH || file.isArray();
    }
}
