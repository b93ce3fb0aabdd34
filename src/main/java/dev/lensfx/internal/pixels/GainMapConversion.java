package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.GainMap.ChannelParameters;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Converts between a photo's SDR (ordinary) picture, its gain map and its HDR light, as floats on the host. All are
 * linear, in the photo's own primaries. {@link GainInAlpha} is the quick way for the lens.
 *
 * <p>A blurred photo's SDR picture is its blurred light divided by its blurred gain. That is a mean of the SDR picture
 * in which each pixel counts by its gain: lamps open into bright discs, nothing gets brighter than it was, and what is
 * sharp comes back as it was.
 */
public final class GainMapConversion {
    private static final int LEVELS = 65535;

    /** The usual offset, which keeps the noise of dark pixels out of a gain. */
    private static final float OFFSET = 1 / 64f;

    /** Gains are scaled to at most this before they are blurred, so that no effect takes them for highlights. */
    private static final double DIM = 0.25;

    /** A new map holds gains up to so many stops either way. */
    private static final double MOST_STOPS = 12;

    private final Image picture;
    private final GainMap map;
    private final short[] levels;

    /** By colour, then by level. */
    private final float[][] gains = new float[3][LEVELS + 1];

    private final float dimming;

    /** Scales the map to the picture's size. The picture's samples must be integers. */
    public GainMapConversion(Image picture, GainMap map) {
        this.picture = picture;
        this.map = map;
        Image own = map.levels();
        try (MatScope mats = new MatScope()) {
            Mat deep = mats.convert(
                    mats.of(own), CvType.CV_16U, (double) LEVELS / own.type().white(), 0);
            int method = own.width() > picture.width() ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR;
            this.levels = (short[]) Pixels.array(
                    MatScope.toImage(mats.resize(deep, new Size(picture.width(), picture.height()), method)));
        }
        double largest = 0;
        for (int colour = 0; colour < 3; colour++) {
            for (int level = 0; level <= LEVELS; level++) {
                gains[colour][level] = (float) scale(colour).gain((double) level / LEVELS);
            }
            largest = Math.max(largest, Math.max(gains[colour][0], gains[colour][LEVELS]));
        }
        this.dimming = (float) (DIM / largest);
    }

    private ChannelParameters scale(int colour) {
        return map.scales().get(colour);
    }

    private float gain(int pixel, int colour) {
        return gains[colour][levels[map.levels().channels() == 1 ? pixel : 3 * pixel + colour] & LEVELS];
    }

    /** The HDR light, as floats. */
    public Image light() {
        return light(null);
    }

    /** {@code matrix} leads to the primaries in which the map applies, if those are not the picture's. */
    public Image light(double @Nullable [] matrix) {
        Image light = linear(picture);
        float[] values = (float[]) Pixels.array(light);
        int channels = picture.channels();
        transform(light, matrix);
        eachPixel(picture, pixel -> {
            for (int colour = 0; colour < Math.min(channels, 3); colour++) {
                int at = pixel * channels + colour;
                values[at] = (float) ((values[at] + scale(colour).baseOffset()) * gain(pixel, colour)
                        - scale(colour).hdrOffset());
            }
        });
        transform(light, matrix == null ? null : Primaries.inverse(matrix));
        return light;
    }

    private static void transform(Image floats, double @Nullable [] matrix) {
        float[] values = (float[]) Pixels.array(floats);
        if (matrix != null && floats.channels() > 1) {
            eachPixel(floats, pixel -> {
                int at = pixel * floats.channels();
                double[] colour = Primaries.times(matrix, new double[] {values[at], values[at + 1], values[at + 2]});
                for (int channel = 0; channel < 3; channel++) {
                    values[at + channel] = (float) colour[channel];
                }
            });
        }
    }

    /** The gain as a dim picture with the photo's alpha, to go through the same blur as the light. */
    public Image gain() {
        int channels = map.isGrey() && !picture.hasAlpha() ? 1 : picture.channels();
        Image gain = Pixels.blank(picture.width(), picture.height(), channels, SampleType.FLOAT);
        float[] values = (float[]) Pixels.array(gain);
        eachPixel(picture, pixel -> {
            for (int channel = 0; channel < channels; channel++) {
                values[pixel * channels + channel] = channel < 3
                        ? dimming * gain(pixel, channel)
                        : picture.sample(pixel % picture.width(), pixel / picture.width(), channel);
            }
        });
        return gain;
    }

    /** The ordinary picture, as floats, for the blurred {@link #light} and {@link #gain}. */
    public Image ordinary(Image light, Image gain) {
        float[] values = ((float[]) Pixels.array(light)).clone();
        float[] dimmed = (float[]) Pixels.array(gain);
        int channels = light.channels();
        int own = gain.channels();
        eachPixel(light, pixel -> {
            for (int colour = 0; colour < Math.min(channels, 3); colour++) {
                int at = pixel * channels + colour;
                float factor = dimming / Math.max(dimmed[pixel * own + Math.min(colour, own - 1)], Float.MIN_NORMAL);
                values[at] = (float) ((values[at] + scale(colour).hdrOffset()) * factor
                        - scale(colour).baseOffset());
            }
        });
        return Pixels.adopt(light.width(), light.height(), channels, FloatBuffer.wrap(values))
                .withMetadata(light.metadata());
    }

    /** The map that leads from an SDR picture to this HDR light. */
    public GainMap between(Image ordinary, Image light, boolean grey, SampleType type) {
        return between(ordinary, light, grey, type, newSize(map, light), map.headroom());
    }

    /** A picture that was rolled off from PQ or HLG, with the map that leads back to its light. */
    public static Image withMapTo(Image light, Image ordinary) {
        Size half = new Size(Math.ceil(light.width() / 2.0), Math.ceil(light.height() / 2.0));
        return between(ordinary, light, true, SampleType.UINT8, half, Double.NaN)
                .attachTo(ordinary);
    }

    /** @param headroom in stops; NaN for that of the largest gain */
    private static GainMap between(
            Image ordinary, Image light, boolean grey, SampleType type, Size size, double headroom) {
        int colours = grey || light.channels() == 1 ? 1 : 3;
        Image ratios = ratios(ordinary, light, colours);

        try (MatScope mats = new MatScope()) {

            Mat logs = mats.clamp(
                    mats.resize(mats.of(ratios), size, Imgproc.INTER_AREA),
                    Math.pow(2, -MOST_STOPS),
                    Math.pow(2, MOST_STOPS));
            Core.log(logs, logs);
            Core.MinMaxLocResult ends = Core.minMaxLoc(mats.own(logs.reshape(1)));
            double least = Math.min(0, ends.minVal);
            double most = Math.max(0.01, ends.maxVal);
            double steps = type.white() / (most - least);
            ChannelParameters scale = new ChannelParameters(least / Math.log(2), most / Math.log(2), 1, OFFSET, OFFSET);
            Image found = MatScope.toImage(mats.convert(logs, MatScope.depthOf(type), steps, -least * steps));
            return new GainMap(found, List.of(scale, scale, scale), Double.isNaN(headroom) ? scale.most() : headroom);
        }
    }

    /** A new map is as fine as the old one, but has at least half the picture's sides and at most the whole. */
    static Size newSize(GainMap old, Image picture) {
        double scale = Math.min(1, Math.max(0.5, (double) old.levels().width() / picture.width()));
        return new Size(Math.ceil(scale * picture.width()), Math.ceil(scale * picture.height()));
    }

    private static Image ratios(Image ordinary, Image light, int colours) {
        Image ratios = Pixels.blank(light.width(), light.height(), colours, SampleType.FLOAT);
        float[] values = (float[]) Pixels.array(ratios);
        float[] real = (float[]) Pixels.array(light);
        float[] table = table(ordinary);
        Object stored = Pixels.array(ordinary);
        int channels = light.channels();
        int summed = Math.min(channels, 3) / colours;
        eachPixel(light, pixel -> {
            for (int colour = 0; colour < colours; colour++) {
                float above = 0;
                float below = 0;
                for (int at = pixel * channels + colour; at < pixel * channels + colour + summed; at++) {
                    above += Math.max(0, real[at]) + OFFSET;
                    below += table[level(stored, at)] + OFFSET;
                }
                values[pixel * colours + colour] = above / below;
            }
        });
        return ratios;
    }

    private static Image linear(Image picture) {
        Image linear = Pixels.blank(picture.width(), picture.height(), picture.channels(), SampleType.FLOAT);
        float[] values = (float[]) Pixels.array(linear);
        float[] table = table(picture);
        Object stored = Pixels.array(picture);
        int channels = picture.channels();
        eachPixel(picture, pixel -> {
            for (int channel = 0; channel < channels; channel++) {
                int level = level(stored, pixel * channels + channel);
                values[pixel * channels + channel] = channel < 3 ? table[level] : level / (table.length - 1f);
            }
        });
        return linear.withMetadata(picture.metadata().withGainMap(null));
    }

    /** Linear light by stored integer. */
    private static float[] table(Image picture) {
        float[] table = new float[picture.type().white() + 1];
        ToneCurve curve = picture.metadata().curve();
        for (int level = 0; level < table.length; level++) {
            table[level] = (float) curve.toLinear(level / (table.length - 1.0));
        }
        return table;
    }

    private static int level(Object samples, int at) {
        return samples instanceof byte[] bytes
                ? Byte.toUnsignedInt(bytes[at])
                : Short.toUnsignedInt(((short[]) samples)[at]);
    }

    private static void eachPixel(Image picture, IntConsumer step) {
        int width = picture.width();
        IntStream.range(0, picture.height()).parallel().forEach(y -> {
            for (int pixel = y * width; pixel < (y + 1) * width; pixel++) {
                step.accept(pixel);
            }
        });
    }
}
