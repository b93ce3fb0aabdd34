package dev.lensfx.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.job.InMemoryInput;
import dev.lensfx.internal.system.ProcessingException;
import java.nio.file.Path;

/**
 * A picture for {@link Job#render(Input, LensFx)}, with maps that are in memory. Immutable.
 *
 * <pre>{@code
 * Input input = Input.of(photo).with(Option.DEPTH, depth).with(Option.MATTE, matte);
 * }</pre>
 */
public final class Input {
    private final InMemoryInput value;

    private Input(InMemoryInput value) {
        this.value = value;
    }

    /** A picture in memory. */
    public static Input of(Image picture) {
        return new Input(InMemoryInput.of(picture));
    }

    /** A picture in a file, whose own depth is used if no other is given. */
    public static Input of(Path picture) {
        return new Input(InMemoryInput.of(picture));
    }

    /**
     * The same with a map in place of the file that the option would name. It is read as a file with those values is,
     * and may have any size.
     *
     * @param option {@link Option#DEPTH}, {@link Option#MATTE}, {@link Option#MASK} or {@link Option#FOCUS_MASK}
     * @throws IllegalArgumentException for any other option
     */
    public Input with(Option<Path> option, Image map) {
        return new Input(ProcessingException.inJob(() -> value.with(option.toString(), map)));
    }

    /** The same as the next frame of a video, whose focus then stays steady. */
    public Input nextIn(FrameSequence video) {
        return new Input(value.nextIn(video.state()));
    }

    InMemoryInput value() {
        return value;
    }
}
