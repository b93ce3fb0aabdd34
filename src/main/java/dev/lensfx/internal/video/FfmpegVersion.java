package dev.lensfx.internal.video;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The differences between releases of ffmpeg that matter here. They go by the version of libavformat, since a build
 * from source has no release number.
 *
 * @param libavformat major &lt;&lt; 16 | minor &lt;&lt; 8 | micro
 */
record FfmpegVersion(int libavformat) {
    private static final int RELEASE_5_1 = 59 << 16 | 27 << 8;
    private static final int RELEASE_7_1 = 61 << 16 | 7 << 8;
    private static final int RELEASE_8 = 62 << 16;

    /** The option that stops ffmpeg from dropping or repeating frames. */
    List<String> passthrough() {
        return List.of(libavformat >= RELEASE_5_1 ? "-fps_mode" : "-vsync", "passthrough");
    }

    /** Whether the {@code setts} bitstream filter can set a packet's duration. */
    boolean setsDurations() {
        return libavformat >= RELEASE_5_1;
    }

    /** Whether filters carry the chroma location, and {@code setparams} has an option for it. */
    boolean filtersChromaLocation() {
        return libavformat >= RELEASE_7_1;
    }

    /** Whether the scaler writes full-range white as 1023 of 10 bits, although it reads 1020 as white. */
    boolean stretchesFullRange() {
        return libavformat >= RELEASE_8;
    }

    /** For a run that probes no file. */
    static FfmpegVersion installed() {
        Matcher line = Pattern.compile("libavformat +(\\d+)\\. *(\\d+)\\. *(\\d+)")
                .matcher(FfmpegProcess.attempt(List.of("-version")).orElse(""));
        return new FfmpegVersion(
                line.find()
                        ? Integer.parseInt(line.group(1)) << 16
                                | Integer.parseInt(line.group(2)) << 8
                                | Integer.parseInt(line.group(3))
                        : 0);
    }
}
