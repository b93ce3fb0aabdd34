package dev.lensfx.internal.video;

import dev.lensfx.image.Image;

/**
 * One frame of a video, upright.
 *
 * @param time when it is shown, in ticks
 * @param timeBase the length of a tick in seconds, such as {@code 1/30000}
 * @param aspect a pixel's width over its height, such as {@code 4/3}; {@code 0/1} if the video does not say
 */
public record VideoFrame(Image picture, long time, String timeBase, String aspect) {
    public VideoFrame withPicture(Image other) {
        return new VideoFrame(other, time, timeBase, aspect);
    }

    public double pixelAspect() {
        double stated = ProbeSection.parseNumber(aspect);
        return stated > 0 ? stated : 1;
    }

    double secondsPerTick() {
        return ProbeSection.parseNumber(timeBase);
    }

    double seconds() {
        return time * secondsPerTick();
    }
}
