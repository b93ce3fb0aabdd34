package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.lens.ClippedLightEstimator;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.setting.AutoOrNumber;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@code --highlights auto}, on scenes whose true light is known. */
class ClippedLightTest {
    private static final int WIDTH = 512;
    private static final int HEIGHT = 160;
    private static final double[] ORANGE = {1, 0.5, 0.15};

    /** A lamp with its glare, at dusk. */
    private static double lamp(double x, double y, int channel) {
        return 0.03 + 300 * ORANGE[channel] / Math.pow(1 + Math.pow(Math.hypot(x - 200, y - 80) / 0.6, 2), 1.7);
    }

    /** As a camera stores the light, at so many pixels for each of the scene's. */
    private static Image photo(int scale, double shift) {
        return paint(
                scale * WIDTH,
                scale * HEIGHT,
                3,
                SampleType.UINT8,
                (x, y, channel) -> ToneCurve.SRGB.toStored(
                        Math.min(1, lamp((x + 0.5) / scale - shift, (y + 0.5) / scale, channel))));
    }

    private static Image blurred(Image photo, double radius, boolean auto) {
        LensBlur lens = LensBlur.of(radii(photo.width(), photo.height(), (x, y) -> radius));
        return TestDevice.fastest()
                .filter(photo)
                .then(auto ? lens.autoHighlights() : lens)
                .toImage(SampleType.FLOAT);
    }

    private static double ramp(double low, double high, double value) {
        double t = Math.max(0, Math.min(1, (value - low) / (high - low)));
        return t * t * (3 - 2 * t);
    }

    @OnEveryDevice
    void theKernelMatchesItsReference(TestDevice device) {
        Image noise = noise(131, 37, 3);
        Image input = paint(
                131, 37, 3, (x, y, channel) -> Math.min(1, noise.sample(x, y, channel) + (x / 5 % 6 == 0 ? 0.7 : 0)));
        ClippedLightEstimator grid = new ClippedLightEstimator(input);
        Region whole = new Region(0, 0, 131, 37);
        float[] gains =
                device.engine().queue().frame(() -> grid.gains(new Workspace(device.engine(), whole, whole, false)));
        Image output = Highlights.restoring(input, AutoOrNumber.AUTO).run(device.engine());
        Image ratio = paint(131, 37, 3, (x, y, channel) -> {
            DoubleSummaryStatistics rgb = IntStream.range(0, 3)
                    .mapToDouble(other -> input.sample(x, y, other))
                    .summaryStatistics();
            int cell = 4
                    * ((int) ((y + 0.5f) * ((float) grid.rows() / 37)) * grid.columns()
                            + (int) ((x + 0.5f) * ((float) grid.columns() / 131)));
            double gain = 1
                    + Math.pow(ramp(0.5, 1, rgb.getMax()), 3) * gains[cell]
                    + ramp(0.65, 0.97, rgb.getMin()) * ramp(0.85, 0.97, rgb.getMax()) * gains[cell + 1 + channel];
            return output.sample(x, y, channel) / gain;
        });
        assertThat(difference(output, input)).isGreaterThan(0.1);
        assertClose(ratio, input, 1e-4);
    }

    @Test
    void aLampWithAGlowOpensIntoABrightDiscOfItsOwnColour() {
        Image plain = blurred(photo(1, 0), 24, false);
        Image auto = blurred(photo(1, 0), 24, true);
        assertThat(auto.sample(210, 80, 0))
                .isGreaterThan(2 * plain.sample(210, 80, 0))
                .isGreaterThan(1.5f * auto.sample(210, 80, 2));
        assertThat(auto.sample(400, 80, 0)).isEqualTo(plain.sample(400, 80, 0));
    }

    @Test
    void aLargerCopyAndTheNextFrameShowTheSameLamp() {
        float disc = blurred(photo(1, 0), 24, true).sample(210, 80, 0);
        assertThat(blurred(photo(2, 0), 48, true).sample(420, 160, 0)).isCloseTo(disc, within(0.15f * disc));
        for (double shift : new double[] {0.25, 0.5, 1, 7.5}) {
            assertThat(blurred(photo(1, shift), 24, true).sample(210, 80, 0))
                    .as("moved by %s", shift)
                    .isCloseTo(disc, within(0.15f * disc));
        }
    }

    @Test
    void aWhiteShirtAWallAndAnOvercastSkyDoNotGlow() {
        Pictures.Field shirt =
                (x, y) -> Math.abs(x - 250) < 40 && y > 50 ? Math.min(1, 0.97 + 0.05 * Math.sin(x / 5.0)) : 0.35;
        Pictures.Field wall = (x, y) -> x > 200 ? 0.96 : 0.3;
        Pictures.Field sky = (x, y) -> y < 70 + 10 * Math.sin(x / 30.0) ? 0.98 - y / 2000.0 : 0.3;
        for (Pictures.Field scene : List.of(shirt, wall, sky)) {
            Image photo = paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> scene.at(x, y));
            // A glow is what shows in the stored picture. Light above white inside the surface does not.
            LensBlur lens = LensBlur.of(radii(WIDTH, HEIGHT, (x, y) -> 8));
            assertClose(
                    TestDevice.fastest().apply(photo, lens.autoHighlights()),
                    TestDevice.fastest().apply(photo, lens),
                    0.1);
        }
    }

    @Test
    void aWhiteLineAlongTheBorderIsNoLight() {
        Image photo = paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> y >= HEIGHT - 2 ? 1 : 0.2);
        assertClose(blurred(photo, 8, true), blurred(photo, 8, false), 0);
    }

    @Test
    void surfDoesNotTakeTheColourOfTheSea() {
        Image photo = paint(
                WIDTH,
                HEIGHT,
                3,
                SampleType.UINT8,
                (x, y, channel) -> Math.hypot(x - 200, y - 80) < 3 ? 1 : channel == 0 ? 0.1 : 0.85);
        Image plain = blurred(photo, 12, false);
        Image auto = blurred(photo, 12, true);
        float red = auto.sample(205, 80, 0) - plain.sample(205, 80, 0);
        assertThat(red).isPositive().isCloseTo(auto.sample(205, 80, 2) - plain.sample(205, 80, 2), within(0.5f * red));
    }

    @Test
    void inALargePhotoASmallRadiusGainsNoLight() {
        Image photo =
                paint(4200, 60, 3, SampleType.UINT8, (x, y, channel) -> Math.hypot(x - 900, y - 30) < 9 ? 1 : 0.1);
        assertClose(blurred(photo, 2.5, true), blurred(photo, 2.5, false), 0);
        assertThat(blurred(photo, 20, true).sample(900, 30, 0))
                .isGreaterThan(1.2f * blurred(photo, 20, false).sample(900, 30, 0));
    }

    @Test
    void whatStaysSharpKeepsItsValues() {
        Image photo = photo(1, 0);
        Image output = TestDevice.fastest()
                .apply(
                        photo,
                        LensBlur.of(radii(WIDTH, HEIGHT, (x, y) -> x < 300 ? 0 : 12))
                                .autoHighlights());
        assertClose(crop(output, 0, 0, 290, HEIGHT), crop(photo, 0, 0, 290, HEIGHT), 0);
    }

    /** The glare clips a patch with a radius of 8 pixels. Light from all of it would make a rim twice as wide. */
    @Test
    void aLampInAWideGlareGetsADiscWithACrispRim() {
        Image photo = paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> {
            double glare = 0.02 + Math.pow(8 / Math.max(1, Math.hypot(x - 200, y - 80)), 3);
            return ToneCurve.SRGB.toStored(Math.min(1, glare));
        });
        Image disc = blurred(photo, 40, true);
        float middle = disc.sample(200, 80, 1);
        assertThat(disc.sample(236, 80, 1)).isGreaterThan(0.9f * middle);
        assertThat(disc.sample(244, 80, 1)).isLessThan(0.12f * middle);
    }

    @Test
    void theClippedTopsOfCloudsGetNoDiscs() {
        Image photo = paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> {
            double puff = Math.exp(-Math.pow(Math.hypot(x % 64 - 32, y % 53 - 26) / 7, 2));
            return Math.min(1, 0.7 + 0.06 * channel + 0.5 * puff);
        });
        LensBlur lens = LensBlur.of(radii(WIDTH, HEIGHT, (x, y) -> 6));
        assertClose(
                TestDevice.fastest().apply(photo, lens.autoHighlights()),
                TestDevice.fastest().apply(photo, lens),
                12 / 255.0);
    }
}
