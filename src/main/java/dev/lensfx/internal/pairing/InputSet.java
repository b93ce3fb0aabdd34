package dev.lensfx.internal.pairing;

import dev.lensfx.internal.text.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A picture, its depth map or mask, its matte, and the name of its output.
 *
 * @param output below the output folder, with {@code /} between the parts
 * @param problem why it cannot be rendered, if it cannot
 */
public record InputSet(
        FileEntry picture,
        @Nullable FileEntry map,
        @Nullable FileEntry matte,
        String output,
        @Nullable Message problem) implements Serializable {
    public InputSet(FileEntry picture, @Nullable FileEntry map, String output, @Nullable Message problem) {
        this(picture, map, null, output, problem);
    }

    /** The picture, and then its map and its matte if it has them. */
    public List<FileEntry> inputs() {
        return Stream.of(picture, map, matte).filter(Objects::nonNull).toList();
    }

    /** The parts of the reason as for {@link Message#of}. */
    public InputSet failing(Object... reason) {
        return problem == null ? new InputSet(picture, map, matte, output, Message.of(reason)) : this;
    }

    /** The same files under other stamps. */
    public InputSet stamped(Function<FileEntry, String> stamps) {
        UnaryOperator<FileEntry> anew = file -> new FileEntry(file.location(), file.name(), stamps.apply(file));
        return new InputSet(
                anew.apply(picture),
                map == null ? null : anew.apply(map),
                matte == null ? null : anew.apply(matte),
                output,
                problem);
    }
}
