package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.Hashes;
import java.nio.charset.StandardCharsets;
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

    /** The lines before this one are from a release with other defaults. Such a release takes it for a hash. */
    static final String DEFAULTS = "defaults=2";

    private static final int HASH_BYTES = 16;

    private static final String CHECKSUM = " (\\d{1,18}:\\p{XDigit}{16})";
    private static final Pattern OUTPUT_LINE =
            Pattern.compile("(\\p{XDigit}{32})" + CHECKSUM + CHECKSUM + " (\\p{XDigit}{0,32})");
    private static final Pattern CHANGED_LINE = Pattern.compile("changed (\\d{1,18}) (\\d{1,18})");

    private final Set<String> hashes = new HashSet<>();

    /** The hashes that come before {@link #DEFAULTS}, and the outputs whose last record does. */
    private final Set<String> old = new HashSet<>();

    private final Map<String, List<OutputRecord>> outputs = new HashMap<>();
    /**
     * Spans of time, in microseconds since 1970, from the last write of a version 1 state to its migration. An output
     * with a time in such a span was edited by someone else.
     */
    private final List<long[]> editedSpans = new ArrayList<>();

    /** Parses what {@code OldStates.migrated} returns, and any lines that were appended to that. */
    public BatchState(String content) {
        content.lines().forEach(this::add);
    }

    private void add(String line) {
        if (line.indexOf(' ') < 0) {
            hashes.add(line);
            setAge(line);
            return;
        }
        Matcher output = OUTPUT_LINE.matcher(line);
        Matcher span = CHANGED_LINE.matcher(line);
        if (output.matches()) {
            outputs.computeIfAbsent(output.group(1), name -> new ArrayList<>(1))
                    .add(new OutputRecord(output.group(2), output.group(3), output.group(4)));
            setAge(output.group(1));
        } else if (span.matches()) {
            editedSpans.add(new long[] {Long.parseLong(span.group(1)), Long.parseLong(span.group(2))});
        }
    }

    private void setAge(String hash) {
        if (hashes.contains(DEFAULTS)) {
            old.remove(hash);
        } else {
            old.add(hash);
        }
    }

    static long timeOf(String stamp) {
        return stamp.isEmpty() ? 0 : Long.parseLong(stamp.substring(stamp.indexOf('@') + 1));
    }

    /** Every file that lensfx has written under this name. */
    List<OutputRecord> written(String output) {
        return outputs.getOrDefault(hash(output), List.of());
    }

    /** Whether a file with this stamp is younger than a state of version 1. */
    boolean wasEdited(String stamp) {
        long time = timeOf(stamp);
        return editedSpans.stream().anyMatch(span -> time > span[0] && time <= span[1]);
    }

    boolean hasOld(String line) {
        return old.contains(line);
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

    static String hash(String... parts) {
        String all = String.join("\0", parts);
        return HexFormat.of().formatHex(Hashes.sha256().digest(all.getBytes(StandardCharsets.UTF_8)), 0, HASH_BYTES);
    }
}
