package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import java.util.List;

/**
 * Channels of an EXR besides its picture: another eye, a colour pass or a matte.
 *
 * @param part the index of the part that holds them
 * @param channels their names, in the order of the picture's channels
 * @param view empty unless the file has several
 * @param isEye whether they are the picture itself, seen from another view
 */
public record ExrLayer(int part, List<String> channels, String view, boolean isEye, Image picture) {
    public ExrLayer with(Image other) {
        return new ExrLayer(part, channels, view, isEye, other);
    }
}
