package dev.lensfx.internal.setting;

import dev.lensfx.job.Time;
import java.io.Serializable;

/** When a frame is shown: its number, and the seconds since the first frame. */
public record Moment(long frame, double seconds) implements Serializable {
    /** Rounds to a microsecond, so that a key at 1s does not miss the frame at 0.99999999 s. */
    public static Moment of(long frame, double seconds) {
        return new Moment(frame, Math.rint(seconds * 1e6) / 1e6);
    }

    /** In the unit of that time. */
    public double like(Time time) {
        return time.inSeconds() ? seconds : (double) frame;
    }
}
