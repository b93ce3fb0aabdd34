package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.render.Frame;

/** The frames of a video or an image sequence with their maps, in any order. One thread at a time may use it. */
public interface Clip extends AutoCloseable {
    int count();

    Frame frame(int index);

    /** Frames in a row come fastest. */
    Sources sources(int index);

    @Override
    void close();
}
