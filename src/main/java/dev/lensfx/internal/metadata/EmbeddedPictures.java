package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.ByteSlice;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells whether a piece of metadata may hold a picture, which would show the photo unblurred. Cameras keep previews in
 * many layouts, also as bare pixels, so a piece counts as free of one only if it is small or is plain text.
 */
public final class EmbeddedPictures {
    /** Ends the name of what is dropped for this reason. */
    public static final String REASON = " (it may hold a sharp picture)";

    /** So many bytes, apart from zeros, hold at most 18 x 18 pixels in colour. */
    private static final int SMALL = 1024;

    /** JPEG, also by its first table, since Minolta overwrites its start; PNG, GIF, WebP; and those in base64. */
    private static final Pattern SIGNATURE =
            Pattern.compile("\u00ff\u00d8\u00ff|\u00ff\u00db\0[C\u0084]|\u0089PNG\r|GIF8[79]a|WEBPVP8"
                    + "|(?:/9j/|iVBORw0KGgo|R0lGOD|UklGR)[\\w+/]{12}");

    /** A line of base64 or of hexadecimal digits, and the white space after it, which JSON writes with a backslash. */
    private static final Pattern ENCODED_LINE = Pattern.compile("[\\w+/=\\\\-]{32,}+\\s*+");

    /** A filler has fewer different bytes than any encoding or picture. */
    private static final int FEWEST_SYMBOLS = 4;

    /** The share of a text that may be a binary header, or letters in another encoding than UTF-8. */
    private static final double MOST_UNREADABLE = 0.05;

    /** The least share of spaces, punctuation and letters outside ASCII. Dim pixels look like letters without any. */
    private static final double FEWEST_SEPARATORS = 0.01;

    private EmbeddedPictures() {}

    /** For bytes whose meaning is not known. */
    public static boolean mayBeIn(ByteSlice data) {
        String bytes = data.latin1(0, data.length());
        // Zeros are padding, or half of a text in UTF-16.
        String content = bytes.replace("\0", "");
        return SIGNATURE.matcher(bytes).find()
                || mayBeIn(content)
                || (content.length() > SMALL && isVaried(content) && !isText(content));
    }

    /** For what its format declares to be text. */
    public static boolean mayBeIn(String text) {
        int start = 0;
        int end = 0;
        for (Matcher line = ENCODED_LINE.matcher(text); line.find(); end = line.end()) {
            start = line.start() == end ? start : line.start();
            if (line.end() - start > SMALL) {
                if (isVaried(text.substring(start, line.end()))) {
                    return true;
                }
                start = line.end();
            }
        }
        return SIGNATURE.matcher(text).find();
    }

    private static boolean isVaried(String text) {
        BitSet symbols = new BitSet();
        text.chars().forEach(symbols::set);
        return symbols.cardinality() >= FEWEST_SYMBOLS;
    }

    private static boolean isText(String bytes) {
        String text = new String(bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        long unreadable = text.chars()
                .filter(letter -> letter == '\ufffd' || (letter < ' ' && "\t\n\r".indexOf(letter) < 0))
                .count();
        long separators = text.chars()
                .filter(letter -> letter < '0' || (letter > 0x7f && letter != '\ufffd'))
                .count();
        return unreadable <= MOST_UNREADABLE * text.length() && separators >= FEWEST_SEPARATORS * text.length();
    }
}
