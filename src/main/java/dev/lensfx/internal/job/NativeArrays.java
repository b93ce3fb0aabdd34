package dev.lensfx.internal.job;

import com.sun.jna.Pointer;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;

/**
 * Copies pictures from and to NumPy's memory, which is given by its address. The caller keeps the array alive during
 * the call. It is C-contiguous, in the machine's byte order, and of the picture's size.
 */
public final class NativeArrays {
    private NativeArrays() {}

    /** {@code type} names a {@link SampleType}. */
    public static Image read(long address, int width, int height, int channels, String type) {
        Image image = Pixels.blank(width, height, channels, SampleType.valueOf(type));
        Pointer memory = new Pointer(address);
        Object samples = Pixels.array(image);
        int count = width * height * channels;
        switch (image.type()) {
            case UINT8 -> memory.read(0, (byte[]) samples, 0, count);
            case UINT16 -> memory.read(0, (short[]) samples, 0, count);
            case FLOAT -> memory.read(0, (float[]) samples, 0, count);
        }
        return image;
    }

    public static void write(Image image, long address) {
        Pointer memory = new Pointer(address);
        Object samples = Pixels.array(image);
        int count = image.width() * image.height() * image.channels();
        switch (image.type()) {
            case UINT8 -> memory.write(0, (byte[]) samples, 0, count);
            case UINT16 -> memory.write(0, (short[]) samples, 0, count);
            case FLOAT -> memory.write(0, (float[]) samples, 0, count);
        }
    }
}
