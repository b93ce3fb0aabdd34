package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.system.Hashes;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;

/**
 * What an output folder remembers of its pictures, as docs/batch.md defines it: a line for each finished output, which
 * is a hash of all that went into it and of the file that came out. A line that was cut short matches nothing.
 */
public final class State {
    public static final String FILE_NAME = ".lensfx-state";
    private static final String LABEL = "lensfx-state ";
    public static final String HEADER = LABEL + "1\n";
    private static final int HASH_BYTES = 16;

    private final Set<String> finished = new HashSet<>();

    /** Adds the lines of a state file. */
    public void load(String name, String content) {
        String first = content.lines().findFirst().orElse("");
        if (first.startsWith(LABEL) && content.length() > first.length() && !HEADER.startsWith(first)) {
            throw new LensFxException(
                    name + " is from a newer lensfx; use that, or delete the file to render all again");
        }
        content.lines().forEach(finished::add);
    }

    public boolean isEmpty() {
        return finished.size() <= 1;
    }

    public boolean has(String line) {
        return finished.contains(line);
    }

    public static String line(String settings, Pair pair, String outputStamp) {
        Entry map = pair.map();
        Entry matte = pair.matte();
        return hash(
                matte == null ? settings : String.join("\0", settings, matte.name(), matte.stamp()),
                pair.picture().name(),
                pair.picture().stamp(),
                map == null ? "" : map.name(),
                map == null ? "" : map.stamp(),
                pair.output(),
                outputStamp);
    }

    /** Says that a file is an output, under whatever settings, so that it is not taken for an input. */
    static String mark(String output, String outputStamp) {
        return hash(output, outputStamp);
    }

    private static String hash(String... parts) {
        String all = String.join("\0", parts);
        return HexFormat.of().formatHex(Hashes.sha256().digest(all.getBytes(StandardCharsets.UTF_8)), 0, HASH_BYTES);
    }
}
