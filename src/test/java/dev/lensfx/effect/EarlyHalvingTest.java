package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Canvas;
import dev.lensfx.image.Image;
import dev.lensfx.internal.lens.LensReference;
import org.junit.jupiter.api.Test;

/** In a picture of more than 800 pixels, the lens blurs at half the resolution sooner, except around lights. */
class EarlyHalvingTest {
    private static final int RADIUS = 13;

    private static double texture(int x, int y, int channel) {
        return 0.2 + 0.1 * Math.sin(0.31 * x + channel) * Math.cos(0.17 * y) + 0.02 * ((x + y) % 2);
    }

    /** The largest difference in the green of two pictures, along the rows that no border reaches. */
    private static double differenceBetween(Image one, Image other, int left, int right) {
        double largest = 0;
        for (int y = RADIUS + 4; y < one.height() - RADIUS - 4; y++) {
            for (int x = left; x < right; x++) {
                largest = Math.max(largest, Math.abs(one.sample(x, y, 1) - other.sample(x, y, 1)));
            }
        }
        return largest;
    }

    @Test
    void lightsKeepTheirExactDiscsAndTheRestStaysWithinALevel() {
        // A small light below white, and a bright one that is taller than a tile.
        Image input = paint(
                900,
                56,
                3,
                (x, y, channel) -> x / 2 == 100 && y / 2 == 14
                        ? 1
                        : x / 8 == 60 && y >= 16 && y < 40 ? 9 : texture(x, y, channel) * (x < 300 ? 0.3 : 1));
        Canvas weighted = new Canvas(900, 56, (x, y) -> new double[] {0, input.sample(x, y, 1), 0, 1, 1});
        Image exact = LensReference.weightedDisc(weighted, RADIUS).toImage(3);

        Image result = TestDevice.fastest().apply(input, LensBlur.of(radii(900, 56, (x, y) -> RADIUS)));

        assertThat(differenceBetween(result, exact, 200 - RADIUS - 5, 202 + RADIUS + 5))
                .isLessThan(1e-5);
        assertThat(differenceBetween(result, exact, 480 - RADIUS - 5, 488 + RADIUS + 5))
                .isLessThan(1e-4);
        assertThat(differenceBetween(result, exact, 560, 860)).isBetween(1e-5, 1.0 / 255);
    }

    @Test
    void aLineAlongTheBorderIsExtendedAsAtFullResolution() {
        Image input = paint(900, 56, 3, (x, y, channel) -> x == 0 ? 0.8 : 0.1);
        Canvas weighted = new Canvas(900, 56, (x, y) -> new double[] {0, input.sample(x, y, 1), 0, 1, 1});
        Image result = TestDevice.fastest().apply(input, LensBlur.of(radii(900, 56, (x, y) -> RADIUS)));
        assertThat(differenceBetween(
                        result, LensReference.weightedDisc(weighted, RADIUS).toImage(3), 0, 40))
                .isLessThan(1e-5);
    }

    private static Image lampsOnTexture(int width) {
        return paint(width, 72, 3, (x, y, channel) -> x % 157 == 40 && y % 50 == 11 ? 6 : texture(x, y, channel));
    }

    /** A slope from the near field to the far one, behind sharp posts. */
    private static Effect lens(int width) {
        return LensBlur.of(radii(width, 72, (x, y) -> x % 211 < 20 ? 0 : 70.0 * x / width - 30));
    }

    @OnEveryDevice
    void everyDeviceHalvesTheSameTiles(TestDevice target) {
        TestDevice other = target == TestDevice.POCL_VECTOR ? TestDevice.POCL_IMAGE : TestDevice.POCL_VECTOR;
        Image input = lampsOnTexture(1650);
        assertClose(target.fx().apply(input, lens(1650)), other.fx().apply(input, lens(1650)), 1e-4);
    }

    @Test
    void bothSetsFindALampOnTheOutlineOfASharpThing() {
        Image input = paint(1650, 72, 3, (x, y, channel) -> x == 200 && y == 36 ? 6 : texture(x, y, channel));
        Effect lens = LensBlur.of(radii(1650, 72, (x, y) -> x < 200 ? 0 : 9));
        assertClose(
                TestDevice.POCL_IMAGE.fx().apply(input, lens),
                TestDevice.POCL_VECTOR.fx().apply(input, lens),
                1e-4);
    }

    @Test
    void aPictureInPartsIsHalvedWhereTheWholeIs() {
        Image input = lampsOnTexture(2500);
        try (LensFx small = TestDevice.POCL_VECTOR.open(8192, 3 << 20)) {
            assertClose(small.apply(input, lens(2500)), TestDevice.fastest().apply(input, lens(2500)), 1e-5);
        }
    }
}
