package dev.lensfx.internal.video;

import dev.lensfx.image.Image;

/**
 * One frame of a film, upright.
 *
 * @param time in ticks
 * @param tick its length in seconds, such as {@code 1/30000}
 * @param aspect a pixel's width over its height, such as {@code 1/1}
 */
public record Still(Image picture, long time, String tick, String aspect) {
    public Still showing(Image other) {
        return new Still(other, time, tick, aspect);
    }
}
