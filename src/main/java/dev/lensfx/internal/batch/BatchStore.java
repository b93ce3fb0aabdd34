package dev.lensfx.internal.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A batch's file system and its output there: on this machine, or on one of Hadoop's file systems. */
public interface BatchStore {
    /** The files that an option names, and how they serve the pictures. */
    record NamedMaps(MapMode mode, List<FileEntry> files) {
        public static final NamedMaps NONE = new NamedMaps(MapMode.NONE, List.of());
        public static final NamedMaps BESIDE_OR_INSIDE = new NamedMaps(MapMode.BESIDE_OR_INSIDE, List.of());
    }

    /** The canonical path of a file or a folder, which is the same whatever link leads to it. */
    String canonical(String location);

    /** The pictures directly in a folder, under their file names; none if it cannot be listed. */
    List<FileEntry> filesIn(String folder);

    /** One file for all pictures, or those of a folder or a pattern; none for null. The output is not entered. */
    NamedMaps maps(@Nullable String location);

    /** The full location of the output that has this name. */
    String outputOf(String name);

    /** What earlier runs have recorded in the output folder. */
    BatchState state();
}
