package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.internal.text.Text;
import java.nio.Buffer;

/** The storage behind an {@link Image}: interleaved samples in a buffer around a whole array, and the metadata. */
public record PixelBuffer(int width, int height, int channels, Buffer samples, Metadata metadata) {
    public PixelBuffer {
        if (channels != 1 && channels != 3 && channels != 4) {
            throw new IllegalArgumentException("a picture has 1, 3 or 4 channels, not " + channels);
        }
        if (width < 1 || height < 1 || (long) width * height * channels != samples.capacity()) {
            throw new IllegalArgumentException(samples.capacity() + " samples do not make a picture of "
                    + Text.size(width, height) + " with " + channels + " channels");
        }
    }
}
