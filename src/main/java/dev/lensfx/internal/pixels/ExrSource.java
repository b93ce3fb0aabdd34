package dev.lensfx.internal.pixels;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/**
 * The EXR file that a picture came from. An EXR that is written from the picture copies all else from here.
 *
 * @param part the index of the part that holds the picture
 * @param channels the channels that the picture was read from, each with what it is: R, G, B, A, Y, RY or BY
 * @param pixelAspect a pixel's width over its height
 * @param keepsHalves whether the picture's 16-bit channels stay so, or become 32-bit floats
 * @param filtered the layers that were filtered with the picture, and take the place of the file's
 */
public record ExrSource(
        ByteBuffer file,
        int part,
        Map<String, String> channels,
        double pixelAspect,
        boolean keepsHalves,
        List<ExrLayer> filtered) {
    public ExrSource withFullFloats() {
        return new ExrSource(file, part, channels, pixelAspect, false, filtered);
    }

    public ExrSource with(List<ExrLayer> layers) {
        return new ExrSource(file, part, channels, pixelAspect, keepsHalves, List.copyOf(layers));
    }
}
