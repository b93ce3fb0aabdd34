package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * By how much a photo's HDR light exceeds its SDR picture (ISO 21496-1). The map covers the whole picture, at any
 * resolution.
 */
public final class GainMap {
    /**
     * What one channel's levels mean: light = (ordinary + baseOffset) * gain - hdrOffset.
     *
     * @param least the gain of black, in stops
     * @param most the gain of white, in stops
     */
    public record ChannelParameters(double least, double most, double gamma, double baseOffset, double hdrOffset) {
        /** For a level from 0 to 1. */
        public double gain(double level) {
            return Math.pow(2, least + (most - least) * Math.pow(level, 1 / gamma));
        }
    }

    private final Image levels;
    private final List<ChannelParameters> scales;
    private final double headroom;
    private final WeakReference<Object> samples;

    /** The levels are integers, and there are three scales. It describes no picture yet. */
    public GainMap(Image levels, List<ChannelParameters> scales, double headroom) {
        this(levels, scales, headroom, null);
    }

    private GainMap(Image levels, List<ChannelParameters> scales, double headroom, @Nullable Object samples) {
        this.levels = levels;
        this.scales = scales;
        this.headroom = headroom;
        this.samples = new WeakReference<>(samples);
    }

    /** Grey or RGB. */
    public Image levels() {
        return levels;
    }

    /** For red, green and blue. */
    public List<ChannelParameters> scales() {
        return scales;
    }

    /** The stops above white that a screen needs to show the whole gain. */
    public double headroom() {
        return headroom;
    }

    /** Whether red, green and blue gain alike. */
    public boolean isGrey() {
        return levels.channels() == 1
                && scales.get(0).equals(scales.get(1))
                && scales.get(1).equals(scales.get(2));
    }

    /** The picture with this map, which then {@linkplain #describes describes} it. */
    public Image attachTo(Image picture) {
        GainMap own = new GainMap(levels, scales, headroom, Pixels.array(picture));
        return picture.withMetadata(picture.metadata().withGainMap(own));
    }

    /**
     * Whether the map was made for exactly these samples. An effect copies the metadata to its result, where the old
     * map would draw sharp outlines into the blur.
     */
    public boolean describes(Image picture) {
        return samples.refersTo(Pixels.array(picture));
    }
}
