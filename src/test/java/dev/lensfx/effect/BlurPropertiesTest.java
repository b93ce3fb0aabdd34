package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.light;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.Pictures;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every blur, whatever the picture and the map. */
class BlurPropertiesTest {
    private static List<Effect> blurs(BlurMap blur) {
        double radius = blur.largestRadius();
        return List.of(
                DiffusionBlur.of(blur),
                LensBlur.of(blur).blades(6),
                HexagonBlur.of(blur),
                HexagonBlur.of(radius).brightness(1),
                MixBlur.of(blur),
                GaussianBlur.of(radius / 3),
                BoxBlur.of(radius),
                Dilation.of((int) radius));
    }

    @Property(tries = 25, seed = "11")
    void aFlatPictureStaysFlat(
            @ForAll @IntRange(min = 1, max = 90) int width,
            @ForAll @IntRange(min = 1, max = 70) int height,
            @ForAll @IntRange(max = 200) int radius,
            @ForAll long seed) {
        Image flat = paint(width, height, 3, (x, y, channel) -> 0.2 + 0.3 * channel);
        for (Effect effect : blurs(blocks(width, height, -radius, radius, seed))) {
            assertClose(TestDevice.fastest().apply(flat, effect), flat, 1e-4);
        }
    }

    @Property(tries = 25, seed = "12")
    void diffusionConservesTheSum(
            @ForAll @IntRange(min = 1, max = 300) int width,
            @ForAll @IntRange(min = 1, max = 70) int height,
            @ForAll @IntRange(max = 256) int radius,
            @ForAll long seed,
            @ForAll boolean images) {
        Image input = noise(width, height, 3);
        LensFx fx = (images ? TestDevice.POCL_IMAGE : TestDevice.POCL_VECTOR).fx();
        Image output = fx.apply(input, DiffusionBlur.of(blocks(width, height, -radius, radius, seed)));
        assertThat(sum(output, 1, (x, y) -> 1)).isCloseTo(sum(input, 1, (x, y) -> 1), withinPercentage(0.01));
    }

    @Property(tries = 25, seed = "13")
    void aSharpPixelIsKeptBitForBit(
            @ForAll @IntRange(min = 1, max = 60) int width, @ForAll SampleType type, @ForAll long seed) {
        Image input = noise(width, 23, 3, type);
        BlurMap blur = blocks(width, 23, -20, 20, seed);
        for (Effect effect : List.of(
                DiffusionBlur.of(blur),
                HexagonBlur.of(blur),
                HexagonBlur.of(blur).brightness(0.5),
                MixBlur.of(blur))) {
            Image output = TestDevice.fastest().apply(input, effect);
            Image kept = paint(
                    width,
                    23,
                    3,
                    type,
                    (x, y, channel) -> (blur.radiusAt(x, y) == 0 ? input : output).sample(x, y, channel));
            assertClose(output, kept, 0);
        }
    }

    @Property(tries = 15, seed = "14")
    void aSharpRedSubjectLeavesNoRedInTheGreenBehindIt(
            @ForAll @IntRange(min = 3, max = 120) int radius, @ForAll @IntRange(min = 6, max = 25) int size) {
        Pictures.Field subject = (x, y) -> Math.hypot(x - 40, y - 30) < size ? 1 : 0;
        Image input = paint(
                81,
                61,
                3,
                (x, y, channel) -> channel == 0 ? subject.at(x, y) : channel == 1 ? 1 - subject.at(x, y) : 0);
        BlurMap blur = radii(81, 61, (x, y) -> radius * (1 - subject.at(x, y)));
        assertClose(TestDevice.fastest().apply(input, DiffusionBlur.of(blur)), input, 1e-5);
        assertClose(TestDevice.fastest().apply(input, HexagonBlur.of(blur)), input, 1e-5);
        // The lens takes the outline's pixels for mixtures, and moves a trace of each.
        assertClose(TestDevice.fastest().apply(input, LensBlur.of(blur)), input, 1 / 255.0);
    }

    @Test
    void radiusZeroReturnsTheInput() {
        Image input = noise(33, 9, 4, SampleType.UINT8);
        for (Effect effect : blurs(radii(33, 9, (x, y) -> 0))) {
            assertThat(TestDevice.fastest().apply(input, effect).toFloats()).isEqualTo(input.toFloats());
        }
    }

    @Test
    void hiddenColourDoesNotFringe() {
        Image input =
                paint(60, 20, 4, (x, y, channel) -> channel == (x < 30 ? 1 : 0) || (channel == 3 && x < 30) ? 1 : 0);
        List<Effect> effects = new ArrayList<>(blurs(radii(60, 20, (x, y) -> 8)));
        effects.add(Bloom.classic());
        for (Effect effect : effects) {
            Image output = TestDevice.fastest().apply(input, effect);
            assertThat(sum(output, 0, (x, y) -> 1)).isCloseTo(0, within(1e-6));
            assertThat(output.sample(32, 10, 3) > 0)
                    .as("whether alpha spreads")
                    .isEqualTo(!(effect instanceof Dilation));
        }
    }

    @Test
    void aVeryBrightPixelLeavesNoTrail() {
        for (int radius : new int[] {8, 30}) {
            for (Effect effect : blurs(radii(201, 201, (x, y) -> radius))) {
                // Diffusion has no end.
                if (!(effect instanceof DiffusionBlur)) {
                    Image output = TestDevice.fastest().apply(light(201, 10_000, 0.01), effect);
                    Image outside = paint(
                            201,
                            201,
                            3,
                            (x, y, channel) -> Math.max(Math.abs(x - 100), Math.abs(y - 100)) > radius + 7
                                    ? output.sample(x, y, channel)
                                    : 0.01);
                    assertClose(outside, light(201, 0.01, 0.01), 1e-6);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY})
    void aValueThatIsNoNumberDoesNotSpread(double value) {
        for (Effect effect : blurs(radii(41, 41, (x, y) -> 9))) {
            assertClose(TestDevice.fastest().apply(light(41, value, 0.5), effect), light(41, 0.5, 0.5), 1e-4);
        }
    }

    @Test
    void theMethodsAgreeOnHowLargeARadiusIs() {
        BlurMap blur = radii(241, 241, (x, y) -> 20);
        for (Effect effect : List.of(LensBlur.of(blur), DiffusionBlur.of(blur), HexagonBlur.of(blur))) {
            double variance =
                    sum(TestDevice.fastest().apply(light(241, 1, 0), effect), 0, (x, y) -> (x - 120) * (x - 120));
            // A disc of radius r has the variance r² / 4; a hexagon with its corners at r has 5 r² / 24.
            assertThat(Math.sqrt(variance * (effect instanceof HexagonBlur ? 4.8 : 4)))
                    .isCloseTo(20, within(0.2));
        }
    }
}
