package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.Checksum;
import java.io.Serializable;
import java.util.Arrays;

/**
 * An output that lensfx has written. It is identified by its content, so it is recognised in a copy of the batch too.
 *
 * @param content the {@link Checksum} of the file
 * @param start the checksum of its first bytes, which a truncated file still has
 * @param recipe the hash of the settings and of the inputs' content
 */
public record OutputRecord(String content, String start, String recipe) implements Serializable {
    static final int START_BYTES = 256;

    static String startOf(byte[] file) {
        return Checksum.of(Arrays.copyOf(file, START_BYTES));
    }

    /** Whether a file of this length and with these first bytes could be a truncated copy of this one. */
    boolean mayBeTruncatedTo(long length, byte[] first) {
        return length < Checksum.lengthOf(content)
                && (length < START_BYTES || startOf(first).equals(start));
    }
}
