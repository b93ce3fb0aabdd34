package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.image.Image;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.DiffusionPasses;
import dev.lensfx.internal.effects.DilationPasses;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.effects.HexagonPasses;
import dev.lensfx.internal.effects.MixPasses;
import dev.lensfx.internal.effects.lens.Aperture;
import dev.lensfx.internal.effects.lens.Highlights;
import dev.lensfx.internal.effects.lens.LensPasses;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.TiledRenderer;
import dev.lensfx.internal.opencl.ComputeDevice;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.SettingValues;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs each effect on a device, and compares the picture with that of a reference. */
public final class DeviceSelfTest {
    /** One step of an 8-bit picture. */
    static final double TOLERANCE = 1 / 255.0;

    private static final int TIMED_RUNS = 3;

    /**
     * One effect on one device and kernel set.
     *
     * @param milliseconds of the best run, with the transfers; NaN after an error
     * @param difference the greatest from the reference, with 1 for white; NaN if there is nothing to compare
     */
    public record EffectResult(
            String effect,
            double milliseconds,
            double difference,
            @Nullable String error) {
        public boolean passes() {
            return error == null && !(difference > TOLERANCE);
        }
    }

    private final Image picture;
    private final Map<String, Passes> effects = new LinkedHashMap<>();
    private final Map<String, Image> expected = new HashMap<>();

    /** The first device to render an effect is its reference. Radii are those of 1920 pixels, in proportion. */
    public DeviceSelfTest(int width, int height) {
        short[] samples = new short[3 * width * height];
        float[] radii = new float[width * height];
        double scale = width / 1920.0;
        for (int pixel = 0; pixel < radii.length; pixel++) {
            int x = pixel % width;
            int y = pixel / width;
            boolean light = x % 97 < 2 && y % 83 < 2;
            for (int channel = 0; channel < 3; channel++) {
                samples[3 * pixel + channel] = (short) (light ? 65535 : (x / 9 + y / 13 + channel) % 3 * 14000);
            }
            // Bands in front of the focus and in it, before a floor that recedes.
            int band = 8 * x / width % 4;
            radii[pixel] = (float) (scale * (band == 1 ? -14 : band == 2 ? 0 : 32.0 * y / height));
        }
        this.picture = Image.of(width, height, 3, samples);
        CocMap blur = CocMap.of(width, height, radii);
        SettingValues defaults = SettingValues.NONE;
        effects.put(
                "lens",
                LensPasses.of(
                        blur, defaults.with(Aperture.BLADES, 6).with(Highlights.AMOUNT, AutoOrNumber.of(1)), null));
        effects.put("diffusion", DiffusionPasses.of(blur, defaults));
        effects.put("hexagon", HexagonPasses.of(32 * scale, defaults.with(HexagonPasses.BRIGHTNESS, 0.5)));
        effects.put("hexagon-map", HexagonPasses.of(blur, defaults));
        effects.put("mix", new MixPasses(blur));
        effects.put("bloom", BloomPasses.of(defaults));
        effects.put("gaussian", GaussianPasses.of(defaults.with(GaussianPasses.SIGMA, 32 * scale)));
        effects.put("box", new BoxPasses(8));
        effects.put("dilate", new DilationPasses(defaults.with(DilationPasses.SIZE, 8)));
    }

    /** CPU runtimes first: they are the ones that the tests hold to the slow reference. */
    public static List<ComputeDevice> inOrder(List<ComputeDevice> devices) {
        return devices.stream()
                .sorted(Comparator.comparing(device -> !device.isNativeCpu()))
                .toList();
    }

    /** The device's own set first. An emulator gets only that, since it takes minutes to compile the other. */
    public static List<KernelSet> setsOf(ComputeDevice device) {
        KernelSet own = device.defaultKernels();
        return isEmulated(device) || device.limits().imageSide() == 0
                ? List.of(own)
                : List.of(own, own == KernelSet.IMAGE ? KernelSet.VECTOR : KernelSet.IMAGE);
    }

    public static boolean isEmulated(ComputeDevice device) {
        return device.isEmulated();
    }

    /** Tells of each effect as it ends. A failure costs only its own row. */
    public void run(ComputeDevice device, KernelSet kernels, Consumer<EffectResult> rows) {
        try (Engine engine = new Engine(device, kernels)) {
            run(
                    (input, effect) ->
                            TiledRenderer.of(input, effect, null, input.type()).run(engine),
                    rows);
        } catch (LensFxException failure) {
            rows.accept(new EffectResult("all", Double.NaN, Double.NaN, failure.getMessage()));
        }
    }

    void run(BiFunction<Image, Passes, Image> device, Consumer<EffectResult> rows) {
        effects.forEach((name, effect) -> rows.accept(row(name, () -> device.apply(picture, effect))));
    }

    private EffectResult row(String name, Supplier<Image> render) {
        try {
            // The first run compiles.
            Image first = render.get();
            Image reference = expected.putIfAbsent(name, first);
            double difference = reference == null ? 0 : difference(first, reference);
            long best = Long.MAX_VALUE;
            for (int run = 0; run < TIMED_RUNS; run++) {
                long start = System.nanoTime();
                Image again = render.get();
                best = Math.min(best, System.nanoTime() - start);
                // A race shows as runs that differ.
                difference = Math.max(difference, difference(again, reference == null ? first : reference));
            }
            return new EffectResult(
                    name, best / 1e6, reference == null && difference == 0 ? Double.NaN : difference, null);
        } catch (LensFxException failure) {
            return new EffectResult(name, Double.NaN, Double.NaN, failure.getMessage());
        }
    }

    private static double difference(Image one, Image other) {
        float[] first = one.toFloats();
        float[] second = other.toFloats();
        float most = 0;
        for (int index = 0; index < first.length; index++) {
            most = Math.max(most, Math.abs(first[index] - second[index]));
        }
        return most;
    }
}
