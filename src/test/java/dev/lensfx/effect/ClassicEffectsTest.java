package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.light;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static dev.lensfx.Pictures.radii;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import dev.lensfx.io.OpenCvBridge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class ClassicEffectsTest {
    /** How far a point is inside a polygon whose corner points up at angle 0, in pixels. */
    static double insidePolygon(double x, double y, int sides, double radius, double degrees) {
        double farthest = -Double.MAX_VALUE;
        for (int side = 0; side < sides; side++) {
            double normal = Math.toRadians(degrees + 360 * (side + 0.5) / sides);
            farthest = Math.max(farthest, -x * Math.sin(normal) - y * Math.cos(normal));
        }
        return radius * Math.cos(Math.PI / sides) - farthest;
    }

    @ParameterizedTest
    @CsvSource({"12, 0", "20.5, 15", "64, 0", "64, 30", "64, 41"})
    void aPointLightBecomesAnEvenHexagon(double radius, double angle) {
        Image output = TestDevice.fastest()
                .apply(light(161, 1, 0), HexagonBlur.of(radius).angle(angle));
        double level = 1 / (1.5 * Math.sqrt(3) * radius * radius);
        assertThat(sum(output, 0, (x, y) -> 1)).isCloseTo(1, within(1e-4));
        Image ideal = paint(161, 161, 3, (x, y, channel) -> {
            double inside = insidePolygon(x - 80, y - 80, 6, radius, angle);
            return inside > 3.5 ? level : inside < -3.5 ? 0 : output.sample(x, y, channel);
        });
        assertThat(difference(output, ideal) / level).isLessThan(0.02);
    }

    @Test
    void twoAndThreePassesAgree() {
        Image input = noise(70, 50, 3);
        HexagonBlur blur = HexagonBlur.of(blocks(70, 50, 0, 15, 1)).angle(12);
        assertClose(
                TestDevice.fastest().apply(input, blur.passes(3)),
                TestDevice.fastest().apply(input, blur.passes(2)),
                1e-6);
    }

    @Test
    void theFirstPassShowsItsTwoLines() {
        Image first =
                TestDevice.fastest().apply(light(41, 1, 0), HexagonBlur.of(10).stage(HexagonBlur.Stage.FIRST_TARGET));
        Image second =
                TestDevice.fastest().apply(light(41, 1, 0), HexagonBlur.of(10).stage(HexagonBlur.Stage.SECOND_TARGET));
        assertThat(sum(first, 0, (x, y) -> Math.abs(x - 20) <= 2 ? 1 : 0)).isCloseTo(1, within(1e-5));
        // The mean of two lines of length 10 that are 120 degrees apart is centred 2.5 from the light.
        assertThat(Math.hypot(sum(second, 0, (x, y) -> x - 20), sum(second, 0, (x, y) -> y - 20)))
                .isCloseTo(2.5, within(0.05));
    }

    @Test
    void theHexagonMatchesMetalPetalsPublishedResult() {
        Image input = Images.read(Fixtures.sample("samples/rgbd/hex_night_input.jpg"));
        Image published = Images.read(Fixtures.sample("samples/rgbd/hex_night_output.jpg"));
        double best = 0;
        for (double angle : new double[] {5.8, -5.8}) {
            best = Math.max(
                    best,
                    psnr(
                            TestDevice.fastest()
                                    .apply(
                                            input,
                                            HexagonBlur.of(4).brightness(0.79).angle(angle)),
                            published));
        }
        assertThat(best).isGreaterThanOrEqualTo(33);
    }

    @Test
    void theGaussianAndTheBoxMatchOpenCvs() {
        Image input = noise(97, 61, 3, SampleType.UINT8);
        Mat source = OpenCvBridge.toMat(input);
        Mat expected = new Mat();
        Imgproc.GaussianBlur(source, expected, new Size(21, 21), 4, 4, Core.BORDER_REPLICATE);
        assertClose(
                TestDevice.fastest().apply(input, GaussianBlur.of(4).size(21)),
                OpenCvBridge.toImage(expected),
                1.001 / 255);
        Imgproc.blur(source, expected, new Size(15, 15), new Point(-1, -1), Core.BORDER_REPLICATE);
        assertClose(TestDevice.fastest().apply(input, BoxBlur.of(7)), OpenCvBridge.toImage(expected), 1.001 / 255);
    }

    @Test
    void bloomIsTheChainOfItsParts() {
        Image input = noise(50, 40, 3, SampleType.UINT8);
        Image chained = TestDevice.fastest()
                .filter(input)
                .brightPass(0.5)
                .blurX(20, 50)
                .blurY(20, 50)
                .screenOver(input)
                .toImage();
        assertClose(chained, TestDevice.fastest().apply(input, Bloom.classic()), 0);
    }

    @Test
    void screenDoesNotInvertAboveWhite() {
        Image bright = light(5, 3, 3);
        assertThat(TestDevice.fastest()
                        .filter(bright)
                        .screenOver(bright)
                        .toImage()
                        .sample(0, 0, 0))
                .isEqualTo(5);
    }

    @Test
    void theRowsAloneDiffuseAlongX() {
        Image rows = TestDevice.fastest()
                .apply(
                        light(21, 1, 0),
                        DiffusionBlur.of(radii(21, 21, (x, y) -> 5)).rowsOnly());
        assertThat(sum(rows, 0, (x, y) -> y == 10 ? 1 : 0)).isCloseTo(1, within(1e-5));
        assertThat(rows.sample(10, 10, 0)).isLessThan(0.3f);
    }
}
