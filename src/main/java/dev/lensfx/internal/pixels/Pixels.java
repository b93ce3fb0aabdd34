package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.Accessor;
import dev.lensfx.internal.system.BackgroundTask;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.function.Supplier;

/** A picture's own storage and its metadata, which its users do not see. */
public final class Pixels {

    /** In pixels. */
    private static final long LARGE = 1 << 20;

    private Pixels() {}

    /** Takes over a buffer around a whole array, without a copy. */
    public static Image adopt(int width, int height, int channels, Buffer samples) {
        return imageOf(new PixelBuffer(width, height, channels, samples, Metadata.NONE));
    }

    /** A black picture, for its maker to fill before anyone else sees it. */
    public static Image blank(int width, int height, int channels, SampleType type) {
        int count = Math.multiplyExact(Math.multiplyExact(width, height), channels);
        Buffer samples =
                switch (type) {
                    case UINT8 -> ByteBuffer.allocate(count);
                    case UINT16 -> ShortBuffer.allocate(count);
                    case FLOAT -> FloatBuffer.allocate(count);
                };
        return adopt(width, height, channels, samples);
    }

    /**
     * Like {@link #blank}, on another thread. The system takes tens of milliseconds to provide the memory of a large
     * picture, and can do so while the caller computes what will go into it.
     */
    public static Supplier<Image> blankSoon(int width, int height, int channels, SampleType type) {
        if ((long) width * height < LARGE) {
            Image small = blank(width, height, channels, type);
            return () -> small;
        }
        return BackgroundTask.start("lensfx-allocate", () -> blank(width, height, channels, type))::await;
    }

    public static Buffer samples(Image picture) {
        return bufferOf(picture).samples().duplicate();
    }

    /** An array of bytes, shorts or floats. */
    public static Object array(Image picture) {
        return bufferOf(picture).samples().array();
    }

    public static Metadata metadata(Image picture) {
        return bufferOf(picture).metadata();
    }

    /** The same samples, not copied. */
    public static Image withMetadata(Image picture, Metadata metadata) {
        return imageOf(
                new PixelBuffer(picture.width(), picture.height(), picture.channels(), samples(picture), metadata));
    }

    public static Image withProjection(Image picture, Projection projection) {
        Metadata metadata = metadata(picture);
        return withMetadata(picture, metadata.withAncillary(metadata.ancillary().with(projection)));
    }

    private static Image imageOf(PixelBuffer buffer) {
        return Accessor.wrap(buffer, Image.class);
    }

    private static PixelBuffer bufferOf(Image picture) {
        return Accessor.unwrap(picture, PixelBuffer.class);
    }
}
