package dev.lensfx.internal.setting;

import dev.lensfx.job.Time;
import java.io.Serializable;

/** When a frame is shown: its number, and the seconds since the first frame. */
public record Moment(long frame, double seconds) implements Serializable {
    /** In the unit of that time. */
    public double like(Time time) {
        return time.inSeconds() ? seconds : (double) frame;
    }
}
