package dev.lensfx.internal.batch;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A file on any file system, as pairing sees it.
 *
 * @param location where to read it
 * @param name its path below the folder that the user named, with {@code /} between the parts
 * @param stamp its size and time of change, or anything else that changes with its content
 * @param frame its number, if a {@link SequencePattern} has listed it
 */
public record FileEntry(
        String location,
        String name,
        String stamp,
        @Nullable Long frame) implements Serializable {
    public FileEntry(String location, String name, String stamp) {
        this(location, name, stamp, null);
    }

    /** The subfolder in {@link #name}, with a {@code /} at its end; empty if there is none. */
    public String folder() {
        return name.substring(0, name.lastIndexOf('/') + 1);
    }

    public String fileName() {
        return name.substring(folder().length());
    }

    /** The location of the folder that holds it, with a separator at its end, or empty. */
    public String parent() {
        return location.substring(0, location.length() - fileName().length());
    }
}
