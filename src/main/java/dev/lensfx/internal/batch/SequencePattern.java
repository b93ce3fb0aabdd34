package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The file name of an image sequence, with a placeholder for the frame number: {@code shot.####.exr} as compositors
 * write it, or {@code shot.%04d.exr} as printf and ffmpeg do.
 *
 * @param digits the least number of digits; shorter numbers are padded with zeros
 */
public record SequencePattern(String prefix, int digits, String suffix) {
    /**
     * The short forms do not count before a letter or a digit, since {@code Photo #1.jpg} and {@code 100%done.png} are
     * ordinary names.
     */
    private static final Pattern PLACEHOLDER = Pattern.compile("#{2,18}|%0([1-9])d|(?:#|%([1-9])?d)(?![\\p{L}\\p{N}])");

    /** A frame number has at most so many digits, so that it fits a long. */
    private static final String NUMBER = "\\d{1,18}";

    private static final Pattern LAST_NUMBER = Pattern.compile("(?<!\\d)(" + NUMBER + ")\\D*$");

    /** Null if the name has no placeholder. If it has several, the last one counts. */
    public static @Nullable SequencePattern of(String fileName) {
        SequencePattern last = null;
        for (Matcher found = PLACEHOLDER.matcher(fileName); found.find(); ) {
            String width = found.group(1) != null ? found.group(1) : found.group(2);
            int digits = width != null
                    ? Integer.parseInt(width)
                    : found.group().startsWith("#") ? found.group().length() : 1;
            last = new SequencePattern(fileName.substring(0, found.start()), digits, fileName.substring(found.end()));
        }
        return last;
    }

    /** Like {@link #of}, for the name of an output, which must end in a picture's extension. */
    public static @Nullable SequencePattern ofOutput(String fileName) {
        return FileNames.hasKnownExtension(fileName) ? of(fileName) : null;
    }

    /** The number of a file's frame: the one that a pattern matched, or else the last one in its name. Null if none. */
    public static @Nullable Long frameOf(FileEntry file) {
        if (file.frame() != null) {
            return file.frame();
        }
        Matcher last = LAST_NUMBER.matcher(FileNames.withoutExtension(file.fileName()));
        return last.find() ? Long.valueOf(last.group(1)) : null;
    }

    /** The name of one frame's file. */
    public String nameOf(long frame) {
        return prefix + String.format(Locale.ROOT, "%0" + digits + "d", frame) + suffix;
    }

    /**
     * The files that belong to the sequence, each with its frame number. The rest of the pattern may hold the wildcards
     * {@code *} and {@code ?}.
     */
    public List<FileEntry> framesAmong(List<FileEntry> files) {
        String afterWildcard = prefix.endsWith("*") ? "(?<!\\d)" : "";
        Pattern names = Pattern.compile(
                regexOf(prefix) + afterWildcard + "(-?" + NUMBER + ")" + regexOf(suffix), Pattern.DOTALL);
        List<FileEntry> frames = new ArrayList<>();
        for (FileEntry file : files) {
            Matcher name = names.matcher(Text.normalized(file.fileName(), Normalizer.Form.NFC));
            if (name.matches() && hasThisPadding(name.group(1))) {
                frames.add(new FileEntry(file.location(), file.name(), file.stamp(), Long.valueOf(name.group(1))));
            }
        }
        return frames;
    }

    /** One {@code #} or {@code %d} takes any padding. Programs differ on whether a minus sign counts as a digit. */
    private boolean hasThisPadding(String number) {
        String unsigned = number.startsWith("-") ? number.substring(1) : number;
        return digits == 1 || (number.length() >= digits && (unsigned.length() <= digits || !unsigned.startsWith("0")));
    }

    /** Accents are composed first, since macOS stores them apart from their letters. */
    private static String regexOf(String glob) {
        return Pattern.quote(Text.normalized(glob, Normalizer.Form.NFC).replaceAll("\\*+", "*"))
                .replace("*", "\\E.*\\Q")
                .replace("?", "\\E.\\Q");
    }
}
