package dev.lensfx.internal.batch;

import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.system.Text;
import java.math.BigInteger;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the names of files say: which are pictures, which are maps, and which belong together. */
public final class FileNames {
    private static final String MAP_WORD = "(?:depth(?:[-_ ]?map)?|disp(?:arity)?|mask|matte|seg|mist|midas|z)";
    private static final String PICTURE_WORD = "(?:rgb|colou?r|image|img|frame|left|beauty)";
    private static final String SEPARATOR = "[-_. ]";
    private static final String UNSUPPORTED_EXTENSIONS =
            " 3fr arw cr2 cr3 crw dcr dng erf fff gpr iiq kdc mef mos mrw nef nrw orf"
                    + " pef raf raw rw2 rwl sr2 srf srw x3f afphoto apng avif cin dds dpx fit"
                    + " fits gif j2k jp2 jpf jxl jxr kra mpo ora pam pcx psb psd qoi sgi svg tga" + " xcf ";
    /** MiDaS appends its model's name, and other tools their unit or bit depth. */
    private static final Pattern MAP_SUFFIX = Pattern.compile("(?:-(?:dpt|midas)_.*|(?:" + SEPARATOR + "|(?<=\\d))"
            + MAP_WORD + "(?:" + SEPARATOR + "?(?:mm|16|16bit|raw|pred))?)$");

    private static final Pattern MAP_PREFIX = Pattern.compile("^" + MAP_WORD + "(?:" + SEPARATOR + "|(?=\\d)|$)");
    private static final Pattern MAP_INFIX = Pattern.compile(SEPARATOR + MAP_WORD + "(?=" + SEPARATOR + "?\\d+$)");
    private static final String FOCUS_WORD = "focus(?:" + SEPARATOR + "?mask)?";
    private static final Pattern FOCUS_MARKER = Pattern.compile("(?:" + SEPARATOR + "|(?<=\\d))" + FOCUS_WORD + "$|^"
            + FOCUS_WORD + "(?:" + SEPARATOR + "|(?=\\d)|$)|" + SEPARATOR + FOCUS_WORD + "(?=" + SEPARATOR + "?\\d+$)");
    private static final Pattern PICTURE_SUFFIX = Pattern.compile("(?:^|" + SEPARATOR + ")" + PICTURE_WORD + "$");
    private static final Pattern FRAME = Pattern.compile("(.*?)" + SEPARATOR + "?(\\d+)");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** A name that ends in a number. {@code series} is the text before it, without a word such as {@code rgb}. */
    record FrameNumber(String series, BigInteger number) {}

    /** A map's name, split into its picture's key and its marker, such as {@code _depth}. The marker may be empty. */
    record MapName(String key, String marker) {}

    private FileNames() {}

    /** Hidden files, and the folders that macOS archives and Synology servers add. */
    public static boolean isHiddenOrSystemFile(String fileName) {
        return fileName.startsWith(".") || fileName.equals("__MACOSX") || fileName.equals("@eaDir");
    }

    /** Whether the extension is a picture format's. Sidecars such as .xmp, .json and Thumbs.db are not. */
    public static boolean hasKnownExtension(String fileName) {
        return ImageFormat.named(fileName).isPresent();
    }

    /** Whether it is a picture in a format that lensfx does not read, such as a camera's raw file. */
    static boolean isUnsupportedPicture(String fileName) {
        return UNSUPPORTED_EXTENSIONS.contains(" " + ImageFormat.extensionOf(fileName) + " ");
    }

    /** Whether two files have the same extension, and the same word such as {@code _depth} or none. */
    public static boolean areOfOneKind(String fileName, String other) {
        return ImageFormat.extensionOf(fileName).equals(ImageFormat.extensionOf(other))
                && asFocusMask(fileName).marker().equals(asFocusMask(other).marker());
    }

    public static boolean isNamedAsMap(String fileName) {
        return !asFocusMask(fileName).marker().isEmpty();
    }

    static String pictureKey(String fileName) {
        return withoutPictureWord(stem(fileName));
    }

    static MapName asMap(String fileName) {
        return splitAtFirst(fileName, MAP_SUFFIX, MAP_PREFIX, MAP_INFIX);
    }

    /** Like {@link #asMap}, and also knows {@code a_focus.png}, {@code a_focus_mask.png} and {@code focus_01.png}. */
    static MapName asFocusMask(String fileName) {
        MapName plain = asMap(fileName);
        // soft_focus_depth.png is the depth map of soft_focus.jpg.
        return plain.marker().isEmpty() || plain.marker().contains("mask")
                ? splitAtFirst(fileName, FOCUS_MARKER, MAP_SUFFIX, MAP_PREFIX, MAP_INFIX)
                : plain;
    }

    private static MapName splitAtFirst(String fileName, Pattern... patterns) {
        String stem = stem(fileName);
        for (Pattern pattern : patterns) {
            Matcher found = pattern.matcher(stem);
            if (found.find()) {
                String marker = found.group();
                return new MapName(withoutPictureWord(withoutExtension(found.replaceFirst(""))), marker);
            }
        }
        return new MapName(withoutPictureWord(stem), "");
    }

    static @Nullable FrameNumber frame(String key) {
        Matcher frame = FRAME.matcher(key);
        return frame.matches()
                ? new FrameNumber(withoutPictureWord(frame.group(1)), new BigInteger(frame.group(2)))
                : null;
    }

    /** A key for natural sorting, in which frame 9 comes before frame 10. */
    public static String order(String name) {
        return DIGITS.matcher(caseFolded(name)).replaceAll(FileNames::padded);
    }

    /** Like {@link #order(String)}, and puts a sequence's negative frames first, from the lowest. */
    static String order(FileEntry file) {
        Long frame = file.frame();
        // "!" sorts before every digit.
        return order(
                frame == null || frame >= 0
                        ? file.name()
                        : file.folder()
                                + file.fileName()
                                        .replaceFirst("-0*" + -frame + "(?!\\d)", "!" + (Long.MAX_VALUE + frame)));
    }

    private static String padded(MatchResult digits) {
        return "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group();
    }

    /** In lower case and in Unicode NFC. macOS may store accents decomposed, and it and Windows ignore case. */
    static String caseFolded(String name) {
        return Text.normalized(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    /** Removes up to two extensions, since some tools append theirs to the picture's: photo.jpg.png. */
    private static String stem(String fileName) {
        return withoutExtension(withoutExtension(caseFolded(fileName)));
    }

    public static String withoutExtension(String name) {
        return hasKnownExtension(name) ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    private static String withoutPictureWord(String stem) {
        return PICTURE_SUFFIX.matcher(stem).replaceFirst("");
    }
}
