package dev.lensfx.internal.pairing;

import dev.lensfx.internal.formats.ImageFormat;
import java.util.regex.Pattern;

/**
 * A file, with what its name says of it.
 *
 * @param id the same for one file listed twice, but not for two links to one file
 * @param word what marks it as a map, with its gap, such as {@code _depth}; or empty
 */
record ClassifiedFile(FileEntry entry, String id, String folder, String pictureKey, String mapKey, String word) {
    private static final Pattern MASK = Pattern.compile(".?(?:mask|matte|seg).*");
    private static final Pattern TECHNICAL = Pattern.compile(".?(?:depth|disp|dpt|midas).*");
    /** The weather, a Nikon, or a time in UTC. */
    private static final Pattern EVERYDAY = Pattern.compile(".?mist.*|z.*");

    private static final Pattern NUMBER = Pattern.compile("\\d+");

    /** "focus" marks a map only where focus masks are wanted: {@code soft_focus.png} is otherwise a picture. */
    static ClassifiedFile of(FileEntry entry, String id, Pairing.MapKind wanted) {
        FileNames.MapName map = wanted == Pairing.MapKind.FOCUS_MASK
                ? FileNames.asFocusMask(entry.fileName())
                : FileNames.asMap(entry.fileName());
        return new ClassifiedFile(
                entry,
                id,
                FileNames.folded(entry.folder()),
                FileNames.pictureKey(entry.fileName()),
                map.key(),
                map.word());
    }

    boolean hasWord() {
        return !word.isEmpty();
    }

    Pairing.MapKind kind() {
        if (word.contains("focus")) {
            return Pairing.MapKind.FOCUS_MASK;
        }
        return !hasWord()
                ? Pairing.MapKind.ANY
                : MASK.matcher(word).matches() ? Pairing.MapKind.MASK : Pairing.MapKind.DEPTH;
    }

    /** Apart from the extension. */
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

    /** Such as {@code morning_mist.jpg} or {@code Z62_1234.jpg}, whose word is there by chance. */
    boolean looksLikePhoto() {
        return hasCameraFormat() && EVERYDAY.matcher(word).matches();
    }

    /** Whether its word is one that hardly stands in a photo's title. */
    boolean isTechnical() {
        return TECHNICAL.matcher(word).matches();
    }

    /** Whether it is no picture even if no picture claims it. */
    boolean isSurelyMap() {
        if (isArray() || !hasWord() || hasCameraFormat()) {
            return isArray();
        }
        if (isOnlyNumbered()) {
            return !(word.equals("z") && pictureKey.endsWith("z"));
        }
        // At the start of a name, it may be a title: depth_of_field.png.
        return isTechnical() && (mapKey.isEmpty() || !pictureKey.startsWith(word));
    }

    private boolean is(ImageFormat format) {
        return ImageFormat.named(entry.fileName()).orElse(null) == format;
    }
}
