package dev.lensfx.internal.video;

import dev.lensfx.image.Image;

/**
 * One frame of a video, upright.
 *
 * @param time in ticks
 * @param tick its length in seconds, such as {@code 1/30000}
 * @param aspect a pixel's width over its height, such as {@code 1/1}
 */
public record VideoFrame(Image picture, long time, String tick, String aspect) {
    public VideoFrame withPicture(Image other) {
        return new VideoFrame(other, time, tick, aspect);
    }
}
