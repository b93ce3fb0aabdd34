package dev.lensfx.internal.pairing;

import java.io.Serializable;

/**
 * A file on any file system, as pairing sees it.
 *
 * @param location where to read it
 * @param name its path below the folder that the user named, with {@code /} between the parts
 * @param stamp changes when its content does
 */
public record FileEntry(String location, String name, String stamp) implements Serializable {
    /** With a {@code /} at its end, or empty. */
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
