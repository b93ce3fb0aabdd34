package dev.lensfx.internal.pixels;

import java.nio.ByteBuffer;
import java.util.Map;

/**
 * The EXR file that a picture came from. An EXR that is written from the picture copies all else from here.
 *
 * @param part the index of the part that holds the picture
 * @param channels the channels that the picture was read from, each with what it is: R, G, B, A, Y, RY or BY
 * @param pixelAspect a pixel's width over its height
 * @param keepsHalves whether the picture's 16-bit channels stay so, or become 32-bit floats
 */
public record ExrSource(
        ByteBuffer file, int part, Map<String, String> channels, double pixelAspect, boolean keepsHalves) {
    public ExrSource withFullFloats() {
        return new ExrSource(file, part, channels, pixelAspect, false);
    }
}
