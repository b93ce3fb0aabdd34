package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static dev.lensfx.Pictures.radii;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import dev.lensfx.io.OpenCvBridge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The faults that depth of field is known for. */
class DepthOfFieldArtefactsTest {
    private static Image render(Image input, Pictures.Field radius) {
        return TestDevice.fastest().apply(input, LensBlur.of(radii(input.width(), input.height(), radius)));
    }

    /** The share of a disc that lies beyond a line this many radii from its centre. */
    private static double discBeyond(double distance) {
        double d = Math.max(-1, Math.min(1, distance));
        return (Math.acos(d) - d * Math.sqrt(1 - d * d)) / Math.PI;
    }

    @ParameterizedTest
    @CsvSource({"6, 0", "20, 0", "20, 8", "60, 0", "60, -10", "15, 40"})
    void aBlurredForegroundSpreadsAndTurnsSeeThrough(double radius, double behind) {
        Image output =
                render(paint(300, 24, 3, (x, y, channel) -> x < 150 ? 1 : 0), (x, y) -> x < 150 ? -radius : behind);
        assertClose(output, paint(300, 24, 3, (x, y, channel) -> discBeyond((x - 149.5) / radius)), 0.02);
    }

    @Test
    void aSharpSubjectWithASoftOutlineGetsNeitherHaloNorDarkLine() {
        Pictures.Field cover = (x, y) -> Math.max(0, Math.min(1, 30.5 - Math.hypot(x - 60, y - 50)));
        Image input = paint(120, 100, 3, (x, y, channel) -> 0.1 + 0.8 * cover.at(x, y));
        assertClose(render(input, (x, y) -> cover.at(x, y) > 0.5 ? 0 : 25), input, 0.01);
    }

    @Test
    void aSlopeHasNoBandsNoDipsAndNoSeams() {
        // White on black, so that any dip in opacity shows, and across tiles, slices and levels.
        Image input = paint(700, 260, 3, (x, y, channel) -> y >= 60 ? 1 : 0);
        Image output = render(input, (x, y) -> y >= 60 ? (x - 350) / 6.0 : 80);
        assertClose(crop(output, 0, 135, 700, 125), crop(input, 0, 135, 700, 125), 1 / 255.0);
    }

    @Test
    void theBlurBeginsWithoutALine() {
        Image stripes = paint(400, 48, 3, (x, y, channel) -> 0.5 + 0.5 * Math.cos(2 * Math.PI * y / 8));
        Image output = render(stripes, (x, y) -> Math.max(0, (x - 100) / 50.0));
        for (int x = 1; x < 330; x++) {
            assertThat(output.sample(x - 1, 24, 0) - output.sample(x, 24, 0)).isBetween(-1e-5f, 0.004f);
        }
        assertThat(output.sample(330, 24, 0)).isLessThan(0.56f);
    }

    @Test
    void theResultDoesNotDependOnWhereTheTilesFall() {
        Image wide = noise(150, 110, 3);
        BlurMap blur = blocks(150, 110, 0, 14, 3);
        Image whole = render(wide, blur::radiusAt);
        Pictures.Field moved = (x, y) -> x == 144 && y == 106 ? blur.max() : blur.radiusAt(x + 5, y + 3);
        assertClose(
                crop(render(crop(wide, 5, 3, 145, 107), moved), 20, 20, 100, 60), crop(whole, 25, 23, 100, 60), 1e-5);
    }

    @Test
    void farFromAnyBlurSharpPixelsAreUnchanged() {
        for (SampleType type : SampleType.values()) {
            Image input = noise(260, 40, 4, type);
            Image output = render(input, (x, y) -> x < 30 ? -40 : x > 220 ? 90 : 0);
            assertThat(crop(output, 85, 0, 130, 40).toFloats())
                    .isEqualTo(crop(Pictures.withoutHiddenColour(input), 85, 0, 130, 40)
                            .toFloats());
        }
    }

    @Test
    void stepsOfAnEightBitMapDoNotShow() {
        Image stripes = paint(400, 48, 3, (x, y, channel) -> 0.5 + 0.5 * Math.cos(2 * Math.PI * y / 12));
        DepthMap coarse = DepthMap.of(paint(400, 48, 1, SampleType.UINT8, (x, y, channel) -> (100 + x / 20.0) / 255));
        Image output = TestDevice.fastest()
                .apply(
                        stripes,
                        LensBlur.of(coarse.kind(DepthKind.NEAR_WHITE)
                                .focusOn(120 / 255.0)
                                .radius(6)));
        // One level is 0.3 pixels of radius; taken in one step, it would change the stripes by 0.03.
        for (int x = 1; x < 400; x++) {
            assertThat(Math.abs(output.sample(x, 24, 0) - output.sample(x - 1, 24, 0)))
                    .isLessThan(0.005f);
        }
    }

    @Test
    void aRadiusInProportionLooksTheSameAtAnyResolution() {
        Image[] outputs = new Image[2];
        for (int scale : new int[] {1, 4}) {
            Image input = paint(
                    120 * scale, 80 * scale, 3, (x, y, channel) -> (x / scale / 10 + y / scale / 10 + channel) % 2);
            Image output = render(input, (x, y) -> scale * (x < 30 * scale ? -12 : x < 70 * scale ? 0 : 15));
            outputs[scale / 4] = paint(
                    120,
                    80,
                    3,
                    (x, y, channel) -> sum(
                            crop(output, x * scale, y * scale, scale, scale), channel, (i, j) -> 1.0 / scale / scale));
        }
        assertThat(psnr(outputs[0], outputs[1])).isGreaterThan(35);
    }

    @Test
    void highlightsOpenLightsInTheirColourAndLeaveWhiteThingsAlone() {
        double[] orange = {0.95, 0.6, 0.25};
        Image input = paint(300, 160, 3, SampleType.UINT8, (x, y, channel) -> {
            double fromLight = Math.hypot(x - 60, y - 100);
            return y < 35 || (x > 170 && x < 250 && y > 70) || fromLight < 2
                    ? 1
                    : fromLight < 3.5 ? orange[channel] : 0.1;
        });
        LensBlur lens = LensBlur.of(radii(300, 160, (x, y) -> 16));
        Image plain = TestDevice.fastest().apply(input, lens);
        Image boosted = TestDevice.fastest().apply(input, lens.highlights(1));
        assertThat(boosted.sample(70, 100, 0))
                .isGreaterThan(2 * plain.sample(70, 100, 0))
                .isGreaterThan(1.5f * boosted.sample(70, 100, 2));
        assertClose(crop(boosted, 100, 0, 200, 160), crop(plain, 100, 0, 200, 160), 0);
    }

    @Test
    void theChessSceneHoldsItsScore() throws IOException {
        assertThat(score(Path.of("testdata/scenes/chess"))).isGreaterThan(38.27);
    }

    /** The floor is the score of the method's full-resolution form with a push-pull fill for each slice. */
    @ParameterizedTest
    @CsvSource({"subject, 37.07", "foreground, 39.94", "ramp, 44.05", "night, 35.42"})
    void theOtherScenesHoldTheirs(String scene, double floor) throws IOException {
        assertThat(score(Fixtures.sample("scenes/" + scene))).isGreaterThan(floor);
    }

    @Test
    void aSmallMapIsEnlargedBetterThanByNearestOrBilinear() throws IOException {
        double[] totals = new double[3];
        for (String name : List.of("subject", "foreground", "ramp", "night", "chess")) {
            Path scene = Fixtures.sample("scenes/" + name);
            for (int way = 0; way < totals.length; way++) {
                Mat depth = OpenCvBridge.toMat(Images.read(scene.resolve("depth-mm.png")));
                Size full = depth.size();
                Imgproc.resize(depth, depth, new Size(), 0.25, 0.25, Imgproc.INTER_AREA);
                if (way > 0) {
                    Imgproc.resize(depth, depth, full, 0, 0, way == 1 ? Imgproc.INTER_NEAREST : Imgproc.INTER_LINEAR);
                }
                totals[way] += score(scene, DepthMap.of(OpenCvBridge.toImage(depth)));
            }
        }
        assertThat(totals[0]).isGreaterThan(totals[1]).isGreaterThan(totals[2]);
    }

    private static double score(Path scene) throws IOException {
        return score(scene, DepthMaps.read(scene.resolve("depth-mm.png")));
    }

    private static double score(Path scene, DepthMap depth) throws IOException {
        Map<String, Double> camera = new HashMap<>();
        Pattern.compile("\"(\\w+)\": ([\\d.]+)")
                .matcher(Files.readString(scene.resolve("scene.json")))
                .results()
                .forEach(field -> camera.put(field.group(1), Double.valueOf(field.group(2))));
        Image sharp = Images.read(scene.resolve(Files.exists(scene.resolve("sharp.hdr")) ? "sharp.hdr" : "sharp.png"));
        BlurMap blur = depth.fitTo(sharp)
                .focusOn(camera.get("focus_m"))
                .lens(camera.get("focal_length_mm"), camera.get("f_number"));
        Image output = TestDevice.fastest()
                .filter(sharp)
                .then(LensBlur.of(blur).blades(camera.get("blades").intValue()))
                .toImage(SampleType.UINT8);
        return psnr(output, Images.read(scene.resolve("truth.png")));
    }

    @ParameterizedTest
    @CsvSource({"0.5", "-1"})
    void aRimLeavesTheFocusAsItIs(double rim) {
        Image flat = paint(60, 20, 3, (x, y, channel) -> 0.4);
        LensBlur lens = LensBlur.of(radii(60, 20, (x, y) -> Math.max(0, x - 30) / 3.0));
        assertClose(TestDevice.fastest().apply(flat, lens.rim(rim)), flat, 1e-5);
    }
}
