package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static dev.lensfx.Pictures.radii;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.lens.LensReference;
import dev.lensfx.internal.lens.Optics;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.io.Images;
import dev.lensfx.job.Job;
import dev.lensfx.job.Option;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cat's eyes, fringes, grain and the presets. */
class LensAberrationsTest {
    private static LensBlur even(int width, int height, double radius) {
        return LensBlur.of(radii(width, height, (x, y) -> radius));
    }

    /** llvmpipe silently ends the loops of a work-item that runs long. */
    @OnEveryDevice
    void theLongestWorkItemsRunToTheirEnd(TestDevice target) {
        Image input = noise(48, 16, 3);
        LensBlur uneven = LensBlur.of(radii(48, 16, (x, y) -> 17 + x / 7.0)).rim(0.6);
        for (LensBlur lens : List.of(uneven, uneven.catEye(0.1))) {
            assertClose(target.fx().apply(input, lens), TestDevice.fastest().apply(input, lens), 1e-4);
        }
    }

    @OnEveryDevice
    void catEyesAndFringesMatchTheirReference(TestDevice target) {
        SettingValues cut = SettingValues.NONE.with(Optics.CAT_EYE, 0.8);
        for (SettingValues values : List.of(
                cut,
                cut.with(Aperture.BLADES, 5).with(Optics.FRINGE, 1.0),
                cut.with(Aperture.RIM, 0.6).with(Aperture.OBSTRUCTION, 0.4),
                SettingValues.NONE.with(Optics.FRINGE, 0.7))) {
            Image input = noise(90, 37, 3);
            // A slope through the focus, too gentle to hide anything, and patches.
            for (BlurMap blur : List.of(radii(90, 37, (x, y) -> 0.2 * x - 3.9), blocks(90, 37, -0.9, 9, 5))) {
                assertClose(
                        target.fx().apply(input, new PassesEffect(LensPasses.of(blur.coc(), values, null))),
                        LensReference.render(Canvas.of(input), blur, values).toImage(3),
                        1e-4);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"15,0", "15,1", "60,0"})
    void aSmallGapDoesNotTurnBlackBehindAMirrorLens(double radius, double fringe) {
        Image flat = Pictures.paint(100, 100, 3, (x, y, channel) -> 0.5);
        BlurMap gap = radii(100, 100, (x, y) -> Math.hypot(x - 50, y - 50) < 0.29 * radius ? radius : 0);
        assertClose(
                TestDevice.fastest()
                        .apply(flat, LensBlur.of(gap).obstruction(0.55).fringe(fringe)),
                flat,
                1e-4);
    }

    /** The second moments of a light's disc along and across the diagonal through it. */
    private static double narrowness(Image output, int x0, int y0) {
        Pictures.Field near = (x, y) -> Math.hypot(x - x0, y - y0) < 50 ? 1 : 0;
        return Math.sqrt(sum(output, 1, (x, y) -> near.at(x, y) * Math.pow(x - x0 + y - y0, 2))
                / sum(output, 1, (x, y) -> near.at(x, y) * Math.pow(x - x0 - y + y0, 2)));
    }

    @ParameterizedTest
    @CsvSource({"12", "-12", "36"})
    void discsNarrowAlongTheLineToTheCentreAndKeepTheirLight(double radius) {
        Image lights = paint(601, 601, 3, (x, y, channel) -> x == y && (x == 60 || x == 180 || x == 300) ? 100 : 0);
        Image output = TestDevice.fastest().apply(lights, even(601, 601, radius).catEye(1));
        assertThat(narrowness(output, 300, 300)).isBetween(0.97, 1.03);
        assertThat(narrowness(output, 180, 180)).isBetween(0.6, 0.8);
        assertThat(narrowness(output, 60, 60)).isBetween(0.35, 0.55);
        assertThat(sum(output, 1, (x, y) -> 1)).isBetween(290.0, 310.0);
    }

    @Test
    void fringesAreGreenBehindTheFocusAndMagentaBeforeIt() {
        Image light = Pictures.light(61, 100, 0.01);
        Image behind = TestDevice.fastest().apply(light, even(61, 61, 20).fringe(1));
        Image inFront = TestDevice.fastest().apply(light, even(61, 61, -20).fringe(1));
        assertThat(behind.sample(49, 30, 1)).isGreaterThan(3 * behind.sample(49, 30, 0));
        assertThat(inFront.sample(49, 30, 2))
                .isGreaterThan(3 * inFront.sample(49, 30, 1))
                .isEqualTo(inFront.sample(49, 30, 0));
    }

    @Test
    void anObstructionLeavesARing() {
        Image output = TestDevice.fastest()
                .apply(Pictures.light(61, 100, 0), even(61, 61, 20).obstruction(0.5));
        assertThat(output.sample(38, 30, 0)).isZero();
        assertThat((double) output.sample(45, 30, 0)).isCloseTo(100 / (Math.PI * 300), within(1e-3));
    }

    private static int hash(int x, int y, int seed) {
        int h = x * 0x9e3779b1 + y * 0x85ebca77 + seed * 0xc2b2ae3d;
        h = (h ^ (h >>> 16)) * 0x7feb352d;
        h = (h ^ (h >>> 15)) * 0x846ca68b;
        return h ^ (h >>> 16);
    }

    @OnEveryDevice
    void grainMatchesItsReference(TestDevice target) {
        Image flat = paint(45, 19, 3, (x, y, channel) -> 0.25);
        Image expected = paint(45, 19, 3, (x, y, channel) -> {
            double noise = 0;
            for (int tap = 0; tap < 9; tap++) {
                int h = hash(x + tap % 3, y + tap / 3, -7);
                noise += (tap % 3 == 1 ? 1 : 0.2)
                        * (tap / 3 == 1 ? 1 : 0.2)
                        * ((h & 255) + (h >> 8 & 255) - 255)
                        / 73.9
                        / Math.sqrt(2)
                        / 1.08;
            }
            double area = Math.PI * Math.pow(x / 10.0, 2);
            return Math.pow(0.5 + 6 / 255.0 * Math.sqrt(area / (1 + area)) * noise, 2);
        });
        assertClose(
                target.fx()
                        .apply(
                                flat,
                                LensBlur.of(radii(45, 19, (x, y) -> x / 10.0))
                                        .grain(6)
                                        .grainSeed(-7)),
                expected,
                1e-5);
    }

    private static double deviation(Image picture, int left, int top, Pictures.Paint value) {
        double sum = 0;
        double squares = 0;
        for (int at = 0; at < 6400; at++) {
            double own = value.at(left + at % 80, top + at / 80, 0);
            sum += own / 6400;
            squares += own * own / 6400;
        }
        return picture.type().white() * Math.sqrt(squares - sum * sum);
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "6, 0", "5, 1"})
    void theBlurGetsThePhotosOwnNoiseAndNotItsTexture(double levels, double colour) {
        Random random = new Random(3);
        double[] grey =
                random.doubles(400 * 300).map(unused -> random.nextGaussian()).toArray();
        Image photo = paint(
                400,
                300,
                3,
                SampleType.UINT8,
                (x, y, channel) -> (y > 200 ? 0.5 + 0.3 * Math.sin(x * y) : y > 100 ? 0.65 : 0.3)
                        + levels / 255 * (colour > 0 ? random.nextGaussian() : grey[y * 400 + x]));
        Image output = TestDevice.fastest()
                .apply(
                        photo,
                        LensBlur.of(radii(400, 300, (x, y) -> x < 150 ? 0 : 9)).autoGrain());
        for (int top : new int[] {5, 110}) {
            assertThat(deviation(output, 250, top, output::sample) / levels).isBetween(0.85, 1.15);
            assertThat(deviation(output, 250, top, (x, y, channel) -> output.sample(x, y, 0) - output.sample(x, y, 2))
                            / levels)
                    .isCloseTo(colour * Math.sqrt(2), within(0.25));
        }
        assertClose(crop(output, 0, 0, 140, 300), crop(photo, 0, 0, 140, 300), 0);
    }

    @Test
    void grainIsSeededAndEachPictureOfAFolderHasItsOwn(@TempDir Path folder) {
        Job job = Job.dof().with(Option.MASK, folder.resolve("white.png")).with(Option.GRAIN, 5);
        for (String name : List.of("white.png", "1.png", "2.png")) {
            Images.write(
                    paint(40, 30, 3, SampleType.UINT8, (x, y, channel) -> name.length() > 5 ? 1 : 0.5),
                    folder.resolve(name));
        }
        Image first = job.render(folder.resolve("1.png"), TestDevice.fastest());
        assertClose(job.render(folder.resolve("1.png"), TestDevice.fastest()), first, 0);
        assertThat(psnr(job.render(folder.resolve("2.png"), TestDevice.fastest()), first))
                .isBetween(25.0, 35.0);
    }

    @Test
    void looksDifferAndGiveWayToOtherSettings() {
        Image light = paint(200, 120, 3, (x, y, channel) -> x == 30 && y == 30 ? 100 : 0.02);
        LensBlur lens = even(200, 120, 14);
        List<Image> seen = new ArrayList<>();
        for (Look look : Look.values()) {
            Image output = TestDevice.fastest().apply(light, lens.look(look));
            assertThat(seen)
                    .allSatisfy(other -> assertThat(difference(other, output)).isGreaterThan(0.1));
            seen.add(output);
        }
        assertClose(
                TestDevice.fastest()
                        .apply(
                                light,
                                lens.obstruction(0)
                                        .look(Look.MIRROR)
                                        .highlights(0)
                                        .grain(0)),
                TestDevice.fastest().apply(light, lens),
                0);
        Job swirl = Job.dof().with(Option.LOOK, Look.SWIRL);
        assertThat(swirl.with(Option.CAT_EYE, 0)).isNotEqualTo(swirl).hasToString("dof --look=swirl --cat-eye=0");
        assertThat(swirl.with(Option.CAT_EYE, 1)).isEqualTo(swirl);
    }
}
