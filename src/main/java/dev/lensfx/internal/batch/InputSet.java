package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of one render: a picture, its maps, and the name of its output.
 *
 * @param map the depth map or the mask
 * @param matte the alpha matte
 * @param output below the output folder, with {@code /} between the parts
 * @param problem why it cannot be rendered, if it cannot
 */
public record InputSet(
        FileEntry picture,
        @Nullable FileEntry map,
        @Nullable FileEntry matte,
        @Nullable FileEntry focusMask,
        String output,
        @Nullable Message problem)
        implements Serializable {
    public InputSet(FileEntry picture, @Nullable FileEntry map, String output, @Nullable Message problem) {
        this(picture, map, null, null, output, problem);
    }

    /** The picture, and then those of its maps that it has. */
    public List<FileEntry> inputs() {
        return Stream.of(picture, map, matte, focusMask)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Those of the {@link #inputs}. */
    public Stream<String> locations() {
        return inputs().stream().map(FileEntry::location);
    }

    InputSet withMatte(FileEntry file) {
        return new InputSet(picture, map, file, focusMask, output, problem);
    }

    InputSet withFocusMask(FileEntry file) {
        return new InputSet(picture, map, matte, file, output, problem);
    }

    /** With this problem, unless it has one already. The parts of the reason are as for {@link Message#of}. */
    public InputSet failing(Object... reason) {
        return problem == null ? new InputSet(picture, map, matte, focusMask, output, Message.of(reason)) : this;
    }

    /** The same files with other stamps, such as checksums. */
    InputSet stamped(Function<FileEntry, String> stamps) {
        UnaryOperator<FileEntry> restamp = file -> new FileEntry(file.location(), file.name(), stamps.apply(file));
        return new InputSet(
                restamp.apply(picture),
                map == null ? null : restamp.apply(map),
                matte == null ? null : restamp.apply(matte),
                focusMask == null ? null : restamp.apply(focusMask),
                output,
                problem);
    }

    /** The same files as one frame of a sequence. */
    public InputSet asFrame(long number, String frameOutput) {
        FileEntry numbered = new FileEntry(picture.location(), picture.name(), picture.stamp(), number);
        return new InputSet(numbered, map, matte, focusMask, frameOutput, problem);
    }
}
