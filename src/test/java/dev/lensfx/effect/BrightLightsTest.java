package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.light;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static dev.lensfx.Pictures.radii;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.Pictures;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lights at the border, at an outline and beyond the largest number, and the steps of 8 bits. */
class BrightLightsTest {
    private static final int SIDE = 96;

    private static Image lens(Image input, Pictures.Field radius) {
        return TestDevice.fastest().apply(input, LensBlur.of(radii(input.width(), input.height(), radius)));
    }

    private static double peakOfALightAt(int left, int top, int size, double radius) {
        Image input = paint(
                2 * SIDE,
                2 * SIDE,
                3,
                (x, y, channel) -> x >= left && x < left + size && y >= top && y < top + size ? 100 : 0);
        float[] values = lens(input, (x, y) -> radius).toFloats();
        return IntStream.range(0, values.length)
                .mapToDouble(at -> values[at])
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"1, 16", "3, 20", "1, -16", "2, 40"})
    void aLightOnTheBorderDoesNotFlash(int size, double radius) {
        double middle = peakOfALightAt(SIDE, SIDE, size, radius);
        int last = 2 * SIDE - size;
        assertThat(peakOfALightAt(SIDE, 0, size, radius) / middle).isBetween(0.9, 2.0);
        assertThat(peakOfALightAt(last, SIDE, size, radius) / middle).isBetween(0.9, 2.0);
        assertThat(peakOfALightAt(0, last, size, radius) / middle).isBetween(0.9, 4.0);
    }

    @ParameterizedTest
    @CsvSource({"40, 400, 16", "43, 400, 16", "40, 3000, 30", "41, 60, 10"})
    void aLightBesideASharpOutlineMakesAnEvenDiscAndNoSpeck(int column, double light, double radius) {
        Image input = paint(SIDE, SIDE, 3, (x, y, channel) -> x < 40 ? 0.2 : x == column && y == 48 ? light : 0.02);
        Image output = lens(input, (x, y) -> x < 40 ? 0 : radius);
        double level = 0.02 + light / (Math.PI * radius * radius);
        for (int x = 42; x < column + 0.8 * radius; x++) {
            assertThat((double) output.sample(x, 48, 1)).as("column %d", x).isCloseTo(level, withinPercentage(25));
        }
        assertClose(crop(output, 0, 0, 39, SIDE), crop(input, 0, 0, 39, SIDE), 1e-5);
        assertThat((double) output.sample(40, 48, 1)).isLessThan(1.5 * level);
    }

    @Test
    void anInfiniteLightIsTheBrightestOne() {
        BlurMap blur = radii(41, 41, (x, y) -> 9);
        for (Effect effect : List.of(
                LensBlur.of(blur), HexagonBlur.of(blur), DiffusionBlur.of(blur), GaussianBlur.of(3), Bloom.classic())) {
            Image output = TestDevice.fastest().apply(light(41, Double.POSITIVE_INFINITY, 0.01), effect);
            assertClose(output, TestDevice.fastest().apply(light(41, 65504, 0.01), effect), 0);
            assertThat(output.sample(24, 20, 0)).isGreaterThan(1);
        }
    }

    @Test
    void aWhiteLampBesideARedSubjectStaysWhite() {
        Image input = paint(
                SIDE,
                SIDE,
                3,
                SampleType.UINT8,
                (x, y, channel) -> x < 40 ? (channel == 0 ? 0.9 : 0.1) : Math.hypot(x - 43, y - 48) < 2 ? 1 : 0.1);
        Image output = TestDevice.fastest()
                .apply(
                        input,
                        LensBlur.of(radii(SIDE, SIDE, (x, y) -> x < 40 ? 0 : 16))
                                .highlights(1));
        assertThat(output.sample(52, 48, 2)).isGreaterThan(0.5f).isCloseTo(output.sample(52, 48, 0), within(0.02f));
    }

    @Test
    void automaticHighlightsOpenALampAndAGlintInDaylight() {
        Image input = paint(
                2 * SIDE,
                SIDE,
                3,
                SampleType.UINT8,
                (x, y, channel) -> Math.hypot(x % SIDE - 48, y - 48) < 2.5 ? 1 : x < SIDE ? 0.1 : 0.55);
        LensBlur lens = LensBlur.of(radii(2 * SIDE, SIDE, (x, y) -> 14));
        Image plain = TestDevice.fastest().apply(input, lens);
        Image automatic = TestDevice.fastest().apply(input, lens.autoHighlights());
        assertThat(automatic.sample(55, 48, 0)).isGreaterThan(1.8f * plain.sample(55, 48, 0));
        assertThat(automatic.sample(SIDE + 55, 48, 0)).isGreaterThan(plain.sample(SIDE + 55, 48, 0));
        assertClose(crop(automatic, SIDE, 0, 30, SIDE), crop(plain, SIDE, 0, 30, SIDE), 0);
    }

    @OnEveryDevice
    void aBlurredSkyHasNoBandsAndItsSharpPartIsKept(TestDevice target) {
        Random random = new Random(1);
        double[] grain = IntStream.range(0, 300 * 200)
                .mapToDouble(at -> 1.5 * random.nextGaussian())
                .toArray();
        Image sky = paint(300, 200, 3, SampleType.UINT8, (x, y, channel) -> (20 + x / 50.0 + grain[300 * y + x]) / 255);
        Effect lens = LensBlur.of(radii(300, 200, (x, y) -> x < 40 ? 0 : 12));
        for (Effect effect : List.of(lens, HexagonBlur.of(12))) {
            Image output = target.fx().apply(sky, effect);
            for (int x = 60; x < 280; x++) {
                assertThat(255 * sum(crop(output, x, 0, 1, 200), 1, (i, j) -> 1) / 200)
                        .as("column %d", x)
                        .isCloseTo(20 + x / 50.0, within(0.25));
            }
            assertClose(target.fx().apply(sky, effect), output, 0);
            // Rounding may tip a few pixels.
            assertThat(psnr(TestDevice.fastest().apply(sky, effect), output)).isGreaterThan(70);
        }
        assertClose(crop(target.fx().apply(sky, lens), 0, 0, 38, 200), crop(sky, 0, 0, 38, 200), 0);
    }
}
