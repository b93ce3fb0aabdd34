package dev.lensfx.internal.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.Region;

/**
 * One frame of a video, upright.
 *
 * @param time when it is shown, in ticks
 * @param timeBase the length of a tick in seconds, such as {@code 1/30000}
 * @param aspect a pixel's width over its height, such as {@code 4/3}; {@code 0/1} if the video does not say
 */
public record VideoFrame(Image picture, long time, String timeBase, String aspect) {
    /** In a second. A frame of each common rate lasts a whole number of them. */
    static final double TICKS = 120_000;

    /** A frame of a video that is made from a still: in sRGB, and cropped to even sides, which players need. */
    public static VideoFrame ofStill(Image picture, int number, double fps) {
        Region even = new Region(0, 0, Math.max(1, picture.width() & ~1), Math.max(1, picture.height() & ~1));
        Image shown = Drawing.toSrgb(Drawing.cropped(picture, even), picture.type());
        return new VideoFrame(
                shown.channels() == 1 ? Drawing.inColour(shown) : shown,
                Math.round(number * TICKS / VideoInfo.exactRate(fps)),
                "1/" + (int) TICKS,
                "1/1");
    }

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

    public double seconds() {
        return time * secondsPerTick();
    }
}
