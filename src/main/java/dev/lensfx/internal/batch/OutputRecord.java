package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.Checksum;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A file that lensfx has written, known by its content and so in any copy of the batch.
 *
 * @param content its {@link Checksum}
 * @param start that of its first bytes, which a file that was cut short still has
 * @param recipe the hash of the settings and of the inputs' content
 */
public record OutputRecord(String content, String start, String recipe) implements Serializable {
    static final int START_BYTES = 256;

    static String startOf(byte[] file) {
        return Checksum.of(Arrays.copyOf(file, START_BYTES));
    }

    /** Whether a file of this length and with these first bytes may be what is left of this one. */
    boolean mayBeCutTo(long length, byte[] first) {
        return length < Checksum.lengthOf(content)
                && (length < START_BYTES || startOf(first).equals(start));
    }
}
