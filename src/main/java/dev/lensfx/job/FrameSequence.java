package dev.lensfx.job;

import dev.lensfx.internal.job.SequenceState;

/**
 * A video whose frames are rendered one by one from memory; see {@link Input#nextIn}. It remembers the depth range and
 * the focus of the frames so far, as a job on a video file does. Render the frames in order, with one job.
 */
public final class FrameSequence {
    private final SequenceState state;

    private FrameSequence(SequenceState state) {
        this.state = state;
    }

    /**
     * Starts a video.
     *
     * @param frames how many there will be; a focus pull spans them all
     * @param framesPerSecond sets how far the focus may move from one frame to the next
     */
    public static FrameSequence of(int frames, double framesPerSecond) {
        return new FrameSequence(new SequenceState(frames, framesPerSecond));
    }

    SequenceState state() {
        return state;
    }
}
