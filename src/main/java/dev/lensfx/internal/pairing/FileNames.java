package dev.lensfx.internal.pairing;

import dev.lensfx.internal.formats.ImageFormat;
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
    private static final String GAP = "[-_. ]";
    private static final String UNREAD_PICTURES = " 3fr arw cr2 cr3 crw dcr dng erf fff gpr iiq kdc mef mos mrw nef nrw"
            + " orf pef raf raw rw2 rwl sr2 srf srw x3f afphoto apng avif cin dds dpx fit fits gif j2k jp2 jpf jxl jxr"
            + " kra mpo ora pam pcx psb psd qoi sgi svg tga xcf ";
    /** MiDaS appends its model's name, and other tools their unit or bit depth. */
    private static final Pattern MAP_SUFFIX = Pattern.compile(
            "(?:-(?:dpt|midas)_.*|(?:" + GAP + "|(?<=\\d))" + MAP_WORD + "(?:" + GAP + "?(?:mm|16|16bit|raw|pred))?)$");

    private static final Pattern MAP_PREFIX = Pattern.compile("^" + MAP_WORD + "(?:" + GAP + "|(?=\\d)|$)");
    private static final Pattern MAP_INFIX = Pattern.compile(GAP + MAP_WORD + "(?=" + GAP + "?\\d+$)");
    private static final String FOCUS_WORD = "focus(?:" + GAP + "?mask)?";
    private static final Pattern FOCUS_MARKER = Pattern.compile("(?:" + GAP + "|(?<=\\d))" + FOCUS_WORD + "$|^"
            + FOCUS_WORD + "(?:" + GAP + "|(?=\\d)|$)|" + GAP + FOCUS_WORD + "(?=" + GAP + "?\\d+$)");
    private static final Pattern PICTURE_SUFFIX = Pattern.compile("(?:^|" + GAP + ")" + PICTURE_WORD + "$");
    private static final Pattern FRAME = Pattern.compile("(.*?)" + GAP + "?(\\d+)");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** A name that ends in a number: the text before it, less the words that only say what a file holds. */
    record FrameNumber(String series, BigInteger number) {}

    /** A map's name, split into its picture's key and the word that marks it, which may be empty. */
    record MapName(String key, String word) {}

    private FileNames() {}

    /** Hidden files and what systems leave in folders. */
    public static boolean isClutter(String fileName) {
        return fileName.startsWith(".") || fileName.equals("__MACOSX") || fileName.equals("@eaDir");
    }

    /** Sidecars, such as .xmp, .json and Thumbs.db, have other extensions. */
    public static boolean hasKnownExtension(String fileName) {
        return ImageFormat.named(fileName).isPresent();
    }

    /** Whether it is a picture in a format that lensfx does not read, such as a camera's raw file. */
    public static boolean isUnreadPicture(String fileName) {
        return !isClutter(fileName) && UNREAD_PICTURES.contains(" " + ImageFormat.extensionOf(fileName) + " ");
    }

    /** Whether its name marks a file as a depth map. */
    public static boolean isDepth(String fileName) {
        return ClassifiedFile.of(new FileEntry(fileName, fileName, ""), fileName, Pairing.MapKind.DEPTH)
                                .kind()
                        == Pairing.MapKind.DEPTH
                || ImageFormat.named(fileName).orElse(null) == ImageFormat.NUMPY;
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
        return plain.word().isEmpty() || plain.word().contains("mask")
                ? splitAtFirst(fileName, FOCUS_MARKER, MAP_SUFFIX, MAP_PREFIX, MAP_INFIX)
                : plain;
    }

    private static MapName splitAtFirst(String fileName, Pattern... markers) {
        String stem = stem(fileName);
        for (Pattern marker : markers) {
            Matcher found = marker.matcher(stem);
            if (found.find()) {
                String word = found.group();
                return new MapName(withoutPictureWord(withoutExtension(found.replaceFirst(""))), word);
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

    /** For sorting, so that frame 9 comes before frame 10. */
    public static String order(String name) {
        return DIGITS.matcher(folded(name)).replaceAll(FileNames::padded);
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

    /** macOS stores accents apart from their letters, and it and Windows ignore case. */
    static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    /** Some tools add their extension to the picture's: photo.jpg.png. */
    private static String stem(String fileName) {
        return withoutExtension(withoutExtension(folded(fileName)));
    }

    static String withoutExtension(String name) {
        return hasKnownExtension(name) ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    private static String withoutPictureWord(String stem) {
        return PICTURE_SUFFIX.matcher(stem).replaceFirst("");
    }
}
