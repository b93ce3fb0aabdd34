package dev.lensfx.internal.job;

import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.system.Remarks;
import java.nio.file.Path;

/** A job that writes a video. It has checked its files and its settings, and has written nothing yet. */
public interface VideoOutput {
    Path output();

    /** How many it writes. */
    int frames();

    /** {@code progress} is called after each frame. Returns the first frame's notes, and every frame's warnings. */
    Remarks run(Pipeline pipeline, DevicePool devices, Runnable progress);
}
