package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.system.BackgroundTask;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.function.Supplier;

/** Makes pictures without copying their samples, and opens their arrays. */
public final class Pixels {

    /** In pixels. */
    private static final long LARGE = 1 << 20;

    private Pixels() {}

    /** Takes over a buffer around a whole array, without a copy. */
    public static Image adopt(int width, int height, int channels, Buffer samples) {
        return new Image(width, height, channels, samples, Metadata.NONE);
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

    /** An array of bytes, shorts or floats. */
    public static Object array(Image picture) {
        return picture.samples().array();
    }

    public static Image withProjection(Image picture, Projection projection) {
        Metadata metadata = picture.metadata();
        return picture.withMetadata(metadata.withAncillary(metadata.ancillary().with(projection)));
    }
}
