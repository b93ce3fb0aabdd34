package dev.lensfx.job;

import dev.lensfx.internal.setting.InputParser;
import java.io.Serializable;

/**
 * The time of a key, or the length of a focus pull: a number of frames or of seconds. A video counts both from 0. An
 * image sequence has the frame numbers of its files' names, and counts seconds from its first frame.
 *
 * @param amount the frames or the seconds
 * @param inSeconds whether it is in seconds
 */
public record Time(double amount, boolean inSeconds) implements Serializable {
    /** This frame, or so many frames. */
    public static Time frames(long number) {
        return new Time((double) number, false);
    }

    /** So many seconds. */
    public static Time seconds(double seconds) {
        return new Time(seconds, true);
    }

    /** As on the command line: {@code 24} or {@code 0.5s}. */
    @Override
    public String toString() {
        return InputParser.exact(amount) + (inSeconds ? "s" : "");
    }
}
