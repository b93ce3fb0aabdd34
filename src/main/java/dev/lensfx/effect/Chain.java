package dev.lensfx.effect;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.BrightPass;
import dev.lensfx.internal.effects.ScreenBlend;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A picture and the effects to run on it, in order. A chain is an immutable description and holds nothing on the
 * device: {@link #toImage()} uploads the picture once, runs every step there and downloads the result.
 */
public final class Chain {
    private final DevicePool devices;
    private final Image source;
    private final List<TiledRenderer.Step> steps;
    private final @Nullable Light light;

    Chain(DevicePool devices, Image source) {
        this(devices, source, List.of(), null);
    }

    private Chain(DevicePool devices, Image source, List<TiledRenderer.Step> steps, @Nullable Light light) {
        this.devices = devices;
        this.source = source;
        this.steps = steps;
        this.light = light;
    }

    /** The steps that follow work in this light, and not each in its own default. */
    public Chain light(Light chosen) {
        return new Chain(devices, source, steps, chosen);
    }

    /**
     * Adds an effect.
     *
     * @throws IllegalArgumentException if its blur map has another size than the picture
     */
    public Chain then(Effect effect) {
        return then(effect.passes());
    }

    private Chain then(Passes passes) {
        boolean linear = light == null ? passes.prefersLinear() : light == Light.LINEAR;
        List<TiledRenderer.Step> longer = new ArrayList<>(steps);
        longer.add(TiledRenderer.Step.on(source, passes, linear));
        return new Chain(devices, source, List.copyOf(longer), light);
    }

    /** Keeps the pixels whose luma exceeds the threshold, white being 1. The others turn black, and transparent. */
    public Chain brightPass(double threshold) {
        return then(new BrightPass(BloomPasses.THRESHOLD.check(threshold), 0, Bloom.Key.LUMA));
    }

    /** A Gaussian along the rows, with {@code size / 2} taps on each side and a standard deviation in pixels. */
    public Chain blurX(int size, double sigma) {
        return then(GaussianBlur.of(sigma).size(size).bell().along(true, false));
    }

    /** A Gaussian down the columns, with {@code size / 2} taps on each side and a standard deviation in pixels. */
    public Chain blurY(int size, double sigma) {
        return then(GaussianBlur.of(sigma).size(size).bell().along(false, true));
    }

    /** Blends the result so far over a picture of the same size, in screen mode. */
    public Chain screenOver(Image base) {
        return then(new ScreenBlend(base));
    }

    /** Runs the chain. The result has the size and the sample type of the input. */
    public Image toImage() {
        return toImage(source.type());
    }

    /** Runs the chain and stores the result in the given type. An integer type clips at white. */
    public Image toImage(SampleType type) {
        return devices.run(new TiledRenderer(source, steps, type));
    }
}
