package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Exhaustive;
import dev.lensfx.Pictures;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.lens.Grain;
import dev.lensfx.internal.setting.AutoOrNumber;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every effect whatever its settings, on maps with sharp, near and far parts. Each draw is seeded. */
@Exhaustive
class RandomSettingsTest {
    private static final int WIDTH = 176;
    private static final int HEIGHT = 48;

    /** These columns are sharp, and out of every blur's reach. */
    private static final int SHARP_FROM = 104;

    private static final int SHARP_WIDTH = 16;

    @TempDir
    Path folder;

    /** One draw: the effect, its map, and whether the picture has alpha. */
    private interface Property {
        void holds(RandomEffect sampled, BlurMap blur, int channels, Random random);
    }

    static List<String> effects() {
        return RandomEffect.names();
    }

    private void forDraws(String name, int count, Property property) {
        for (int seed = 0; seed < count; seed++) {
            Random random = new Random(new Random(31L * name.hashCode() + 1009L * count + seed).nextLong());
            RandomEffect sampled = RandomEffect.of(name, random, folder);
            try {
                property.holds(sampled, map(random), 3 + seed % 2, random);
            } catch (AssertionError failure) {
                throw new AssertionError("draw " + seed + ", " + sampled + ": " + failure.getMessage(), failure);
            }
        }
    }

    /**
     * From the left: a foreground, patches of any depth, the focus, and a slope into the distance with an edge in it.
     */
    private static BlurMap map(Random random) {
        double near = 0.3 + 25 * Math.pow(random.nextDouble(), 2);
        double far = 0.3 + 30 * Math.pow(random.nextDouble(), 2);
        BlurMap patches = blocks(WIDTH, HEIGHT, -near, far, random.nextLong());
        return radii(
                WIDTH,
                HEIGHT,
                (x, y) -> x < 20
                        ? -near
                        : x < 50
                                ? patches.radiusAt(x, y)
                                : x < 140 ? 0 : y < 20 ? far : far * (x - 140) / (WIDTH - 140));
    }

    /** Noise with a few clipped lights. */
    private static Image busy(int width, int height, int channels, SampleType type, Random random) {
        return paint(
                width,
                height,
                channels,
                type,
                (x, y, channel) -> x % 37 == 9 && y % 29 == 9 ? 1 : (channel == 3 ? 1 : 0.6) * random.nextDouble());
    }

    @ParameterizedTest
    @MethodSource("effects")
    void aFlatPictureStaysFlat(String name) {
        forDraws(name, 40, (sampled, blur, channels, random) -> {
            // Grain of a given strength is there to roughen it.
            if (sampled.values().getOr(Grain.AMOUNT, AutoOrNumber.OFF).number() > 0) {
                sampled = sampled.withAutoGrain();
            }
            double level = random.nextInt(4) == 0 ? 1 : random.nextDouble();
            Image flat =
                    paint(WIDTH, HEIGHT, channels, (x, y, channel) -> channel == 3 ? 0.7 : level * (1 - 0.2 * channel));
            Image output = TestDevice.fastest().apply(flat, sampled.on(blur));
            // Bloom brightens it, evenly.
            Image expected = name.equals("bloom")
                    ? paint(WIDTH, HEIGHT, channels, (x, y, channel) -> output.sample(0, 0, channel))
                    : flat;
            assertClose(output, expected, 1e-4 * Math.max(1, expected.sample(0, 0, 0)));
        });
    }

    @ParameterizedTest
    @MethodSource("effects")
    void allIsFiniteAndSharpPixelsFarFromBlurAreUnchanged(String name) {
        forDraws(name, 42, (sampled, blur, channels, random) -> {
            Image input = busy(WIDTH, HEIGHT, channels, SampleType.values()[random.nextInt(3)], random);
            Chain chain = TestDevice.fastest().filter(input).then(sampled.on(blur));
            assertThat(sum(chain.toImage(SampleType.FLOAT), 0, (x, y) -> 1)).isFinite();
            assertThat(sum(chain.toImage(SampleType.FLOAT), channels - 1, (x, y) -> 1))
                    .isFinite();
            if (sampled.followsTheMap()) {
                assertThat(crop(chain.toImage(), SHARP_FROM, 0, SHARP_WIDTH, HEIGHT)
                                .toFloats())
                        .isEqualTo(crop(Pictures.withoutHiddenColour(input), SHARP_FROM, 0, SHARP_WIDTH, HEIGHT)
                                .toFloats());
            }
        });
    }

    @ParameterizedTest
    @MethodSource("effects")
    void theKernelSetsAgree(String name) {
        forDraws(name, 12, (sampled, blur, channels, random) -> {
            Image input = busy(WIDTH, HEIGHT, channels, SampleType.FLOAT, random);
            Image vector = TestDevice.POCL_VECTOR.fx().apply(input, sampled.on(blur));
            double brightest = IntStream.range(0, WIDTH * HEIGHT)
                    .mapToDouble(at -> Pictures.visible(vector, at % WIDTH, at / WIDTH, 0))
                    .max()
                    .orElseThrow();
            assertClose(
                    TestDevice.POCL_IMAGE.fx().apply(input, sampled.on(blur)), vector, 1e-4 * Math.max(1, brightest));
        });
    }

    @ParameterizedTest
    @MethodSource("effects")
    void tiledEqualsWhole(String name) {
        int width = 9 * WIDTH;
        // Room for 640 columns of this height. A mirrored glow needs its reflections too.
        try (LensFx small = name.equals("bloom")
                ? TestDevice.POCL_IMAGE.open(768, 512 << 20)
                : TestDevice.POCL_VECTOR.open(8192, 640L * HEIGHT * 64)) {
            forDraws(name, 10, (sampled, blur, channels, random) -> {
                Image input = busy(width, HEIGHT, channels, SampleType.UINT8, random);
                Effect effect = sampled.on(radii(width, HEIGHT, (x, y) -> blur.radiusAt(x % WIDTH, y)));
                assertClose(small.apply(input, effect), TestDevice.fastest().apply(input, effect), 1.001 / 255);
            });
        }
    }
}
