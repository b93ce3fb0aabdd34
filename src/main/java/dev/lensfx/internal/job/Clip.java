package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.render.Frame;
import java.nio.file.Path;

/** The frames of a video or an image sequence with their maps, in any order. One thread at a time may use it. */
public interface Clip extends AutoCloseable {
    int count();

    Frame frame(int index);

    /** Frames in a row come fastest. */
    Sources sources(int index);

    @Override
    void close();

    /** Whether it names a video or a sequence. */
    static boolean isClip(Path input) {
        return VideoJob.isVideo(input.toString()) || InputSpec.of(input).sequence() != null;
    }
}
