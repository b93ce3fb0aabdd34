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
 * The parsed {@code .lensfx-state} of an output folder, from which a batch resumes. docs/batch.md defines the format. A
 * line that a crash has truncated matches no recipe, and so does no harm.
 */
public final class BatchState {
    public static final String FILE_NAME = ".lensfx-state";

    private static final String LABEL = "lensfx-state ";
    private static final String HEADER = LABEL + "2\n";
    private static final String VERSION_1_HEADER = LABEL + "1\n";
    private static final int HASH_BYTES = 16;

    private static final String CHECKSUM = " (\\d{1,18}:\\p{XDigit}{16})";
    private static final Pattern OUTPUT_LINE =
            Pattern.compile("(\\p{XDigit}{32})" + CHECKSUM + CHECKSUM + " (\\p{XDigit}{0,32})");
    private static final Pattern CHANGED_LINE = Pattern.compile("changed (\\d{1,18}) (\\d{1,18})");

    private final Set<String> hashes = new HashSet<>();
    private final Map<String, List<OutputRecord>> outputs = new HashMap<>();
    /**
     * Spans of time, in microseconds since 1970, from the last write of a version 1 state to its migration. An output
     * with a time in such a span was edited by someone else.
     */
    private final List<long[]> editedSpans = new ArrayList<>();

    /** Parses what {@link #migrated} returns, and any lines that were appended to that. */
    public BatchState(String content) {
        content.lines().forEach(this::add);
    }

    private void add(String line) {
        if (line.indexOf(' ') < 0) {
            hashes.add(line);
            return;
        }
        Matcher output = OUTPUT_LINE.matcher(line);
        Matcher span = CHANGED_LINE.matcher(line);
        if (output.matches()) {
            outputs.computeIfAbsent(output.group(1), name -> new ArrayList<>(1))
                    .add(new OutputRecord(output.group(2), output.group(3), output.group(4)));
        } else if (span.matches()) {
            editedSpans.add(new long[] {Long.parseLong(span.group(1)), Long.parseLong(span.group(2))});
        }
    }

    /**
     * A state file's content in the current version, ending in a newline.
     *
     * <p>Version 1 recorded no checksums, so it cannot tell an edited output from changed settings. But it was written
     * after each of its outputs, so an output that is younger than the state was edited. The migration records that
     * time.
     *
     * @param stamp the state file's size and time of change; empty, like the content, if the file is missing
     */
    public static String migrated(String name, String content, String stamp) {
        int headerEnd = content.indexOf('\n') + 1;
        String header = content.substring(0, headerEnd).replace("\r", "");
        String rest = content.substring(headerEnd) + (content.endsWith("\n") ? "" : "\n");
        if (header.equals(HEADER)) {
            return HEADER + rest;
        }
        if (header.startsWith(LABEL) && !header.equals(VERSION_1_HEADER)) {
            throw new LensFxException(
                    name + " is from a newer lensfx; use that, or delete the file to render all again");
        }
        long now = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
        return header.isEmpty() || rest.isBlank()
                ? HEADER
                : HEADER + "changed " + timeOf(stamp) + " " + now + "\n" + rest;
    }

    private static long timeOf(String stamp) {
        return stamp.isEmpty() ? 0 : Long.parseLong(stamp.substring(stamp.indexOf('@') + 1));
    }

    /** What the state knows of an output that exists. */
    OutputHistory historyOf(String output, String stamp, boolean finished) {
        // Version 1 vouches for an output beside its input by the name and the stamp.
        if (!finished && has(hash(output, stamp))) {
            return OutputHistory.NONE;
        }
        long time = timeOf(stamp);
        return new OutputHistory(
                true,
                finished,
                outputs.getOrDefault(hash(output), List.of()),
                editedSpans.stream().anyMatch(span -> time > span[0] && time <= span[1]));
    }

    /**
     * Whether a file among the inputs is an earlier output, whatever its settings were. Version 1 marked such a file by
     * its name and stamp, and version 2 marks it by its name alone.
     */
    boolean marksAsOutput(FileEntry file) {
        return has(besideLine(file.name())) || has(hash(file.name(), file.stamp()));
    }

    public boolean has(String line) {
        return hashes.contains(line);
    }

    /** The line which records that an output with this stamp was made from these inputs and settings. */
    public static String line(String settings, InputSet inputSet, String outputStamp) {
        FileEntry map = inputSet.map();
        FileEntry matte = inputSet.matte();
        FileEntry focusMask = inputSet.focusMask();
        // A matte and a focus mask are appended to the settings, and not hashed as values of their own.
        // So the hash of a picture without them is the one that earlier releases wrote.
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
