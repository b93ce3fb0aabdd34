package dev.lensfx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.Random;

/** Makes and compares pictures for tests. */
public final class Pictures {
    /** A sample's value, with 1 for white. */
    public interface Paint {
        double at(int x, int y, int channel);
    }

    /** A value for each pixel. */
    public interface Field {
        double at(int x, int y);
    }

    private Pictures() {}

    public static Image paint(int width, int height, int channels, Paint paint) {
        return paint(width, height, channels, SampleType.FLOAT, paint);
    }

    public static Image paint(int width, int height, int channels, SampleType type, Paint paint) {
        float[] floats = new float[width * height * channels];
        short[] shorts = new short[floats.length];
        byte[] bytes = new byte[floats.length];
        for (int index = 0; index < floats.length; index++) {
            floats[index] = (float) paint.at(index / channels % width, index / channels / width, index % channels);
            shorts[index] = (short) Math.round(floats[index] * 65535.0);
            bytes[index] = (byte) Math.round(floats[index] * 255.0);
        }
        return switch (type) {
            case UINT8 -> Image.of(width, height, channels, bytes);
            case UINT16 -> Image.of(width, height, channels, shorts);
            case FLOAT -> Image.of(width, height, channels, floats);
        };
    }

    public static Image noise(int width, int height, int channels, SampleType type) {
        Random random = new Random(31L * width + height);
        return paint(width, height, channels, type, (x, y, channel) -> random.nextDouble());
    }

    public static Image noise(int width, int height, int channels) {
        return noise(width, height, channels, SampleType.FLOAT);
    }

    /** One bright pixel in the middle of a square with an odd side. */
    public static Image light(int side, double light, double field) {
        return paint(side, side, 3, (x, y, channel) -> x == side / 2 && y == side / 2 ? light : field);
    }

    public static BlurMap radii(int width, int height, Field radius) {
        return BlurMap.of(
                width,
                height,
                paint(width, height, 1, (x, y, channel) -> radius.at(x, y)).toFloats());
    }

    /** Blocks of random radii between the bounds; every fourth block is sharp. */
    public static BlurMap blocks(int width, int height, double min, double max, long seed) {
        return radii(width, height, (x, y) -> {
            Random random = new Random(new Random(seed + x / 7 * 7919L + y / 5 * 104729L).nextLong());
            return random.nextInt(4) == 0 ? 0 : min + (max - min) * random.nextDouble();
        });
    }

    /** Colour counts as far as it is opaque. */
    public static double visible(Image picture, int x, int y, int channel) {
        return picture.sample(x, y, channel) * (picture.hasAlpha() && channel < 3 ? picture.sample(x, y, 3) : 1.0);
    }

    /** The greatest difference; NaN if there is one in either picture. */
    public static double difference(Image a, Image b) {
        assertThat(new int[] {a.width(), a.height(), a.channels()})
                .containsExactly(b.width(), b.height(), b.channels());
        double most = 0;
        for (int y = 0; y < a.height(); y++) {
            for (int x = 0; x < a.width(); x++) {
                for (int channel = 0; channel < a.channels(); channel++) {
                    most = Math.max(most, Math.abs(visible(a, x, y, channel) - visible(b, x, y, channel)));
                }
            }
        }
        return most;
    }

    public static void assertClose(Image actual, Image expected, double tolerance) {
        assertThat(difference(actual, expected)).as("difference in %s", actual).isBetween(0.0, tolerance);
    }

    public static double psnr(Image a, Image b) {
        float[] p = a.toFloats();
        float[] q = b.toFloats();
        double squares = 0;
        for (int index = 0; index < p.length; index++) {
            squares += (p[index] - q[index]) * (p[index] - q[index]);
        }
        return -10 * Math.log10(squares / p.length);
    }

    /** The sum of one channel, each pixel weighted. */
    public static double sum(Image picture, int channel, Field weight) {
        double sum = 0;
        for (int y = 0; y < picture.height(); y++) {
            for (int x = 0; x < picture.width(); x++) {
                sum += visible(picture, x, y, channel) * weight.at(x, y);
            }
        }
        return sum;
    }

    /** The same, with black under an alpha of 0. */
    public static Image withoutHiddenColour(Image picture) {
        return paint(
                picture.width(),
                picture.height(),
                picture.channels(),
                picture.type(),
                (x, y, channel) ->
                        picture.hasAlpha() && picture.sample(x, y, 3) == 0 ? 0 : picture.sample(x, y, channel));
    }

    public static Image crop(Image picture, int left, int top, int width, int height) {
        return paint(
                width,
                height,
                picture.channels(),
                picture.type(),
                (x, y, channel) -> picture.sample(left + x, top + y, channel));
    }
}
