package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.Look;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.ComputeDevice;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.Engine;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.DiffusionPasses;
import dev.lensfx.internal.effects.DilationPasses;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.effects.HexagonPasses;
import dev.lensfx.internal.effects.MixPasses;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.Grain;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Resources;
import dev.lensfx.internal.system.Text;
import dev.lensfx.io.Images;
import dev.lensfx.job.Length;
import dev.lensfx.job.Spot;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs each effect on a device, and judges its picture. It is compared with a stored answer, which a CPU runtime gave,
 * and pixel by pixel with that of the first device that has rendered it.
 */
public final class DeviceSelfTest {
    /** One step of an 8-bit picture. */
    static final double TOLERANCE = 1 / 255.0;

    /** Odd, so that no row or column fills its last work-group. */
    private static final int WIDTH = 1921;

    private static final int HEIGHT = 1081;

    /** Software emulators of a GPU are slow, so each side of their picture is divided by this. */
    private static final int SMALL = 8;

    private static final int TIMED_RUNS = 3;

    /** The answer for each effect is one row of a 16-bit picture, with the means of so many blocks along each side. */
    private static final int BLOCKS = 24;

    /**
     * One effect on one device and kernel set.
     *
     * @param milliseconds of the best run, with the transfers; NaN after an error
     * @param difference the greatest from the answer and from other runs, with 1 for white; NaN after an error
     */
    public record EffectResult(
            String effect,
            double milliseconds,
            double difference,
            @Nullable String error) {
        public boolean passes() {
            return difference <= TOLERANCE;
        }
    }

    private final Image picture;
    private final Map<String, Function<Engine, Image>> effects = new LinkedHashMap<>();
    private final Map<String, Image> earlier = new HashMap<>();

    /** Radii are those of 1920 pixels, in proportion. */
    public DeviceSelfTest(boolean small) {
        int width = small ? WIDTH / SMALL + 1 : WIDTH;
        int height = small ? HEIGHT / SMALL : HEIGHT;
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
        Passes lens = LensPasses.of(
                blur, defaults.with(Aperture.BLADES, 6).with(Highlights.AMOUNT, AutoOrNumber.of(1)), null);
        add("lens", lens, 0);
        // The small picture is less than one tile with its overlap.
        add("lens-tiled", lens, small ? 0 : 2);
        effects.put("photo", engine -> photo(blur, engine));
        add("diffusion", DiffusionPasses.of(blur, defaults), 0);
        add("hexagon", HexagonPasses.of(32 * scale, defaults.with(HexagonPasses.BRIGHTNESS, 0.5)), 0);
        add("hexagon-map", HexagonPasses.of(blur, defaults), 0);
        add("mix", new MixPasses(blur), 0);
        add("bloom", BloomPasses.of(defaults), 0);
        add("gaussian", GaussianPasses.of(defaults.with(GaussianPasses.SIGMA, 32 * scale)), 0);
        add("box", new BoxPasses(8), 0);
        add("dilate", new DilationPasses(defaults.with(DilationPasses.SIZE, 8)), 0);
    }

    private void add(String name, Passes effect, int halvings) {
        effects.put(name, engine -> {
            TiledRenderer renderer = TiledRenderer.of(picture, effect, null, picture.type());
            return renderer.run(engine, renderer.whole(), halvings, share -> {});
        });
    }

    /** A photo's whole path: 8 bits, a small and soft map as a network gives it, clipped lights, and a look. */
    private Image photo(CocMap blur, Engine engine) {
        int width = blur.width() / 3;
        int height = blur.height() / 3;
        float[] nearness = new float[width * height];
        for (int cell = 0; cell < nearness.length; cell++) {
            int y = cell / width;
            double outside = Math.hypot(cell % width - width / 2.0, y - height / 2.0) - height / 3.0;
            nearness[cell] = (float) (0.3 * y / height + 0.7 / (1 + Math.exp(2 * outside)));
        }
        JobSpec job = JobSpec.of(Verb.DOF)
                .with(LensSettings.LOOK, Look.MODERN)
                .with(Grain.AMOUNT, AutoOrNumber.of(2))
                .with(FocusOptions.AT, new Spot(Length.percent(50), Length.percent(50)))
                .with(DepthOptions.KIND, DepthKind.NEAR_WHITE)
                .with(FileOptions.BITS, SampleType.UINT16);
        return InMemoryInput.of(ColourConversion.toType(picture, SampleType.UINT8))
                .with(DepthOptions.DEPTH.name(), Image.of(width, height, 1, nearness))
                .render(new JobRequest(job, null, share -> {}, () -> false), DevicePool.of(List.of(engine)))
                .image();
    }

    public String size() {
        return Text.size(picture.width(), picture.height());
    }

    /**
     * The device's own set, and on a CPU runtime the other too. A GPU or an emulator would take up to minutes to
     * compile a set that it never uses.
     */
    public static List<KernelSet> setsOf(ComputeDevice device) {
        return device.isNativeCpu() && device.limits().imageSide() > 0
                ? List.of(KernelSet.VECTOR, KernelSet.IMAGE)
                : List.of(device.defaultKernels());
    }

    /** Tells of each effect as it ends. A failure costs only its own row. */
    public void run(ComputeDevice device, KernelSet kernels, Consumer<EffectResult> rows) {
        try (Engine engine = new Engine(device, kernels)) {
            run(name -> Objects.requireNonNull(effects.get(name)).apply(engine), rows);
        } catch (LensFxException failure) {
            rows.accept(new EffectResult("all", Double.NaN, Double.NaN, failure.getMessage()));
        }
    }

    void run(Function<String, Image> device, Consumer<EffectResult> rows) {
        Image answers = storedAnswers();
        int index = 0;
        for (String name : effects.keySet()) {
            float[] answer = Drawing.cropped(answers, new Region(0, index++, answers.width(), 1))
                    .toFloats();
            rows.accept(row(name, () -> device.apply(name), answer));
        }
    }

    Map<String, Function<Engine, Image>> effects() {
        return effects;
    }

    String answersName() {
        return "/dev/lensfx/device-answers-" + picture.width() + ".png";
    }

    private Image storedAnswers() {
        return Images.read(Resources.bytes(DeviceSelfTest.class, answersName()));
    }

    private EffectResult row(String name, Supplier<Image> render, float[] answer) {
        try {
            // The first run compiles.
            Image first = render.get();
            double difference = difference(blockMeans(first), answer);
            // A wrong picture must not become the reference of other devices.
            float[] reference =
                    (difference <= TOLERANCE ? earlier.computeIfAbsent(name, key -> first) : first).toFloats();
            long best = Long.MAX_VALUE;
            for (int run = 0; run < TIMED_RUNS; run++) {
                long start = System.nanoTime();
                Image again = render.get();
                best = Math.min(best, System.nanoTime() - start);
                // A race shows as runs that differ.
                difference = Math.max(difference, difference(again.toFloats(), reference));
            }
            return new EffectResult(name, best / 1e6, difference, null);
        } catch (LensFxException failure) {
            return new EffectResult(name, Double.NaN, Double.NaN, failure.getMessage());
        }
    }

    static float[] blockMeans(Image picture) {
        float[] samples = picture.toFloats();
        double[] sums = new double[3 * BLOCKS * BLOCKS];
        int[] counts = new int[sums.length];
        for (int at = 0; at < samples.length; at++) {
            int row = at / 3 / picture.width() * BLOCKS / picture.height();
            int block = 3 * (row * BLOCKS + at / 3 % picture.width() * BLOCKS / picture.width()) + at % 3;
            sums[block] += samples[at];
            counts[block]++;
        }
        float[] means = new float[sums.length];
        for (int block = 0; block < means.length; block++) {
            means[block] = (float) (sums[block] / counts[block]);
        }
        return means;
    }

    private static double difference(float[] first, float[] second) {
        float most = 0;
        for (int index = 0; index < first.length; index++) {
            most = Math.max(most, Math.abs(first[index] - second[index]));
        }
        return most;
    }
}
