package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.system.Hashes;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What an output folder remembers of its pictures, as docs/batch.md defines it. A line that was cut short matches
 * nothing.
 */
public final class BatchState {
    public static final String FILE_NAME = ".lensfx-state";

    private static final String LABEL = "lensfx-state ";
    private static final String HEADER = LABEL + "2\n";
    private static final String FIRST_HEADER = LABEL + "1\n";
    private static final int HASH_BYTES = 16;

    private static final String SUM = " (\\d{1,18}:\\p{XDigit}{16})";
    private static final Pattern OUTPUT = Pattern.compile("(\\p{XDigit}{32})" + SUM + SUM + " (\\p{XDigit}{32})");
    private static final Pattern CHANGED = Pattern.compile("changed (\\d{1,18}) (\\d{1,18})");

    private final Set<String> hashes = new HashSet<>();
    private final Map<String, List<OutputRecord>> outputs = new HashMap<>();
    /** In microseconds, from a state's last change in version 1 to its migration. */
    private final List<long[]> changed = new ArrayList<>();

    /** Of the lines that {@link #current} gives, and any that were added. */
    public BatchState(String content) {
        content.lines().forEach(this::add);
    }

    private void add(String line) {
        if (line.indexOf(' ') < 0) {
            hashes.add(line);
            return;
        }
        Matcher output = OUTPUT.matcher(line);
        Matcher span = CHANGED.matcher(line);
        if (output.matches()) {
            outputs.computeIfAbsent(output.group(1), name -> new ArrayList<>(1))
                    .add(new OutputRecord(output.group(2), output.group(3), output.group(4)));
        } else if (span.matches()) {
            changed.add(new long[] {Long.parseLong(span.group(1)), Long.parseLong(span.group(2))});
        }
    }

    /**
     * A state file's content in today's version, in whole lines. Version 1 cannot tell a changed output from changed
     * settings, but it was written after each of its outputs: a younger file is someone else's.
     *
     * @param stamp of the state file; empty, like the content, if there is none
     */
    public static String current(String name, String content, String stamp) {
        int firstEnd = content.indexOf('\n') + 1;
        String first = content.substring(0, firstEnd).replace("\r", "");
        String rest = content.substring(firstEnd) + (content.endsWith("\n") ? "" : "\n");
        if (first.equals(HEADER)) {
            return HEADER + rest;
        }
        if (first.startsWith(LABEL) && !first.equals(FIRST_HEADER)) {
            throw new LensFxException(
                    name + " is from a newer lensfx; use that, or delete the file to render all again");
        }
        long now = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
        return first.isEmpty() || rest.isBlank()
                ? HEADER
                : HEADER + "changed " + timeOf(stamp) + " " + now + "\n" + rest;
    }

    private static long timeOf(String stamp) {
        return stamp.isEmpty() ? 0 : Long.parseLong(stamp.substring(stamp.indexOf('@') + 1));
    }

    /** Of an output that is there. */
    OutputHistory historyOf(String output, String stamp, boolean finished) {
        long time = timeOf(stamp);
        return new OutputHistory(
                finished,
                outputs.getOrDefault(hash(output), List.of()),
                changed.stream().anyMatch(span -> time > span[0] && time <= span[1]));
    }

    /** Whether a file among the inputs is an output, under whatever settings. Version 1 knew one by its stamp. */
    boolean marksAsOutput(FileEntry file) {
        return has(besideLine(file.name())) || has(hash(file.name(), file.stamp()));
    }

    public boolean isEmpty() {
        return hashes.isEmpty() && outputs.isEmpty();
    }

    public boolean has(String line) {
        return hashes.contains(line);
    }

    /** Says that these very files are finished. */
    public static String line(String settings, InputSet inputSet, String outputStamp) {
        FileEntry map = inputSet.map();
        FileEntry matte = inputSet.matte();
        FileEntry focusMask = inputSet.focusMask();
        // The optional files extend the first field, so that a line without them is the same in every release.
        return hash(
                settings
                        + (matte == null ? "" : String.join("\0", "", matte.name(), matte.stamp()))
                        + (focusMask == null
                                ? ""
                                : String.join("\0", "", "focus-mask", focusMask.name(), focusMask.stamp())),
                inputSet.picture().name(),
                inputSet.picture().stamp(),
                map == null ? "" : map.name(),
                map == null ? "" : map.stamp(),
                inputSet.output(),
                outputStamp);
    }

    static String line(String output, OutputRecord file) {
        return String.join(" ", hash(output), file.content(), file.start(), file.recipe());
    }

    static String besideLine(String output) {
        return hash(output, "beside");
    }

    private static String hash(String... parts) {
        String all = String.join("\0", parts);
        return HexFormat.of().formatHex(Hashes.sha256().digest(all.getBytes(StandardCharsets.UTF_8)), 0, HASH_BYTES);
    }
}
