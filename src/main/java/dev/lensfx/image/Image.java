package dev.lensfx.image;

import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.system.Internal;
import dev.lensfx.internal.system.Text;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.Objects;

/**
 * An immutable picture on the Java heap; there is nothing to close.
 *
 * <p>Rows run from the top, and a pixel's channels lie together: grey, RGB or RGBA. Alpha is straight, not
 * premultiplied.
 */
public final class Image {
    private final int width;
    private final int height;
    private final int channels;
    private final Buffer samples;
    private final Metadata metadata;

    /**
     * Takes over a buffer around a whole array, without a copy.
     *
     * @hidden
     */
    @Internal
    public Image(int width, int height, int channels, Buffer samples, Metadata metadata) {
        if (channels != 1 && channels != 3 && channels != 4) {
            throw new IllegalArgumentException("a picture has 1, 3 or 4 channels, not " + channels);
        }
        if (width < 1 || height < 1 || (long) width * height * channels != samples.capacity()) {
            throw new IllegalArgumentException(samples.capacity() + " samples do not make a picture of "
                    + Text.size(width, height) + " with " + channels + " channels");
        }
        this.width = width;
        this.height = height;
        this.channels = channels;
        this.samples = samples;
        this.metadata = metadata;
    }

    /** A picture from a copy of unsigned 8-bit sRGB samples. */
    public static Image of(int width, int height, int channels, byte[] samples) {
        return adopt(width, height, channels, ByteBuffer.wrap(samples.clone()));
    }

    /** A picture from a copy of unsigned 16-bit sRGB samples. */
    public static Image of(int width, int height, int channels, short[] samples) {
        return adopt(width, height, channels, ShortBuffer.wrap(samples.clone()));
    }

    /** A picture from a copy of samples in linear light. */
    public static Image of(int width, int height, int channels, float[] samples) {
        return adopt(width, height, channels, FloatBuffer.wrap(samples.clone()));
    }

    private static Image adopt(int width, int height, int channels, Buffer samples) {
        return new Image(width, height, channels, samples, Metadata.NONE);
    }

    /** The width in pixels. */
    public int width() {
        return width;
    }

    /** The height in pixels. */
    public int height() {
        return height;
    }

    /** 1 for grey, 3 for RGB, 4 for RGBA. */
    public int channels() {
        return channels;
    }

    /** Whether the last channel is alpha. */
    public boolean hasAlpha() {
        return channels == 4;
    }

    /** How the samples are stored. */
    public SampleType type() {
        if (samples instanceof ByteBuffer) {
            return SampleType.UINT8;
        }
        return samples instanceof ShortBuffer ? SampleType.UINT16 : SampleType.FLOAT;
    }

    /** One stored value, scaled so that white is 1. It is not gamma-decoded. */
    public float sample(int x, int y, int channel) {
        int pixel = Objects.checkIndex(y, height) * width + Objects.checkIndex(x, width);
        return sample(pixel * channels + Objects.checkIndex(channel, channels));
    }

    /** A copy of all stored values, scaled so that white is 1. They are not gamma-decoded. */
    public float[] toFloats() {
        float[] values = new float[samples.capacity()];
        for (int index = 0; index < values.length; index++) {
            values[index] = sample(index);
        }
        return values;
    }

    private float sample(int index) {
        return switch (type()) {
            case UINT8 -> Byte.toUnsignedInt(((ByteBuffer) samples).get(index)) / 255f;
            case UINT16 -> Short.toUnsignedInt(((ShortBuffer) samples).get(index)) / 65535f;
            case FLOAT -> ((FloatBuffer) samples).get(index);
        };
    }

    /**
     * The picture's own storage. Only its maker may write to it.
     *
     * @hidden
     */
    @Internal
    public Buffer samples() {
        return samples.duplicate();
    }

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public Metadata metadata() {
        return metadata;
    }

    /**
     * The same samples, not copied.
     *
     * @hidden
     */
    @Internal
    public Image withMetadata(Metadata other) {
        return new Image(width, height, channels, samples, other);
    }

    @Override
    public String toString() {
        String layout = channels == 1 ? "grey" : hasAlpha() ? "RGBA" : "RGB";
        return "Image " + Text.size(width, height) + " " + layout + " " + Text.word(type());
    }
}
