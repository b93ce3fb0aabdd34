package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Matte;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.MatteUncertainty;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class MatteTest {
    private static final int WIDTH = 160;
    private static final int HEIGHT = 120;
    private static final double[] SUBJECT = {0.7, 0.1, 0.05};

    /** A head with upright strands that cover their pixels in part. */
    private static double hair(int x, int y) {
        double head = Math.max(0, Math.min(1, 30.5 - Math.hypot(x - 80, y - 75)));
        return Math.max(head, y > 20 && y < 60 && Math.abs(x - 80) < 20 && x % 5 == 0 ? 0.3 + x % 3 * 0.25 : 0);
    }

    private static double head(int x, int y) {
        return Math.max(0, Math.min(1, 30.5 - Math.hypot(x - 80, y - 60)));
    }

    /** In green and blue, which the subject nearly lacks, a fine pattern of this strength about a flat colour. */
    private static Image photo(Pictures.Field cover, double pattern) {
        return paint(WIDTH, HEIGHT, 3, (x, y, channel) -> {
            double behind = channel == 0 ? 0.05 : 0.5 + ((x + y + channel) % 2 == 0 ? pattern : -pattern);
            return cover.at(x, y) * SUBJECT[channel] + (1 - cover.at(x, y)) * behind;
        });
    }

    private static Matte matte(Pictures.Field cover) {
        return Matte.of(paint(WIDTH, HEIGHT, 1, (x, y, channel) -> cover.at(x, y)));
    }

    @OnEveryDevice
    void itMatchesItsReference(TestDevice target) {
        Image input = noise(131, 37, 3);
        Pictures.Field cover = (x, y) -> Math.max(0, Math.min(1, (x + y % 4 - 50) / 32.0));
        BlurMap blur =
                Matte.of(paint(131, 37, 1, (x, y, channel) -> cover.at(x, y))).radius(5);
        Canvas expected = MatteReference.render(
                Canvas.of(input),
                cover,
                MatteUncertainty.of(Objects.requireNonNull(blur.coc().matte())),
                behind -> Reference.diffusion(behind, blur::radiusAt, 1));
        assertClose(target.fx().apply(input, DiffusionBlur.of(blur).steps(1)), expected.toImage(3), 1e-4);
    }

    @Test
    void hairStaysAndWhatIsBehindItIsBlurredByEveryMethod() {
        BlurMap blur = matte(MatteTest::hair).radius(10);
        for (Effect effect : List.of(LensBlur.of(blur), DiffusionBlur.of(blur), HexagonBlur.of(blur))) {
            assertClose(
                    TestDevice.fastest().apply(photo(MatteTest::hair, 0), effect), photo(MatteTest::hair, 0), 0.005);
        }
        assertThat(psnr(
                        TestDevice.fastest().apply(photo(MatteTest::hair, 0.2), LensBlur.of(blur)),
                        photo(MatteTest::hair, 0)))
                .isGreaterThan(38);
    }

    @Test
    void noShardsOfABusyBackgroundStayBetweenTheStrandsOfAnExactMatte() {
        Pictures.Field veil =
                (x, y) -> Math.max(hair(x, y), y > 20 && y < 60 && Math.abs(x - 80) < 20 ? 0.1 + 0.05 * (x % 2) : 0);
        // Half of the background has nearly the subject's own colour.
        Image input = paint(
                WIDTH,
                HEIGHT,
                3,
                (x, y, channel) -> veil.at(x, y) * SUBJECT[channel]
                        + (1 - veil.at(x, y)) * ((x / 2 + y / 2) % 2 == 0 ? 0.9 * SUBJECT[channel] : 0.3));
        Image truth = paint(
                WIDTH,
                HEIGHT,
                3,
                (x, y, channel) ->
                        veil.at(x, y) * SUBJECT[channel] + (1 - veil.at(x, y)) * (0.45 * SUBJECT[channel] + 0.15));
        Image output = TestDevice.fastest().apply(input, LensBlur.of(matte(veil).radius(10)));
        assertThat(psnr(crop(output, 60, 20, 40, 25), crop(truth, 60, 20, 40, 25)))
                .isGreaterThan(36);
    }

    @Test
    void aFeatheredASmallAndACutOutMatteGiveNoHalo() {
        Image input = photo(MatteTest::head, 0.2);
        Pictures.Field feathered = (x, y) -> Math.max(0, Math.min(1, (36 - Math.hypot(x - 80, y - 60)) / 12));
        Image small = paint(
                WIDTH / 4,
                HEIGHT / 4,
                1,
                SampleType.UINT8,
                (x, y, channel) -> Math.max(0, Math.min(1, 8 - Math.hypot(x - 19.625, y - 14.625))));
        Image cutOut =
                paint(WIDTH, HEIGHT, 4, SampleType.UINT8, (x, y, channel) -> channel == 3 ? feathered.at(x, y) : 0);
        for (Matte matte : List.of(matte(feathered), Matte.of(small), Matte.of(cutOut))) {
            Image output = TestDevice.fastest()
                    .apply(input, LensBlur.of(matte.fitTo(input).radius(12)));
            Image red = paint(WIDTH, HEIGHT, 1, (x, y, channel) -> output.sample(x, y, 0) - input.sample(x, y, 0));
            assertClose(red, paint(WIDTH, HEIGHT, 1, (x, y, channel) -> 0), 0.03);
        }
    }

    @Test
    void withDepthTheMatteGivesTheOutlineAndTheFocusMayLeaveIt() {
        Image input = photo(MatteTest::hair, 0.2);
        // The map has no hair, a head that is too wide, and a nose.
        DepthMap depth = DepthMap.of(paint(
                        WIDTH,
                        HEIGHT,
                        1,
                        (x, y, channel) -> Math.hypot(x - 80, y - 75) < 32 ? 0.8 + (y - 75) / 400.0 : 0.1))
                .kind(DepthKind.NEAR_WHITE)
                .repair(Repair.OFF)
                .fitTo(input)
                .matte(matte(MatteTest::hair));
        assertThat(depth.describe()).endsWith("outline from a matte");
        assertThat(psnr(
                        TestDevice.fastest()
                                .apply(input, LensBlur.of(depth.autoFocus().radius(10))),
                        photo(MatteTest::hair, 0)))
                .isGreaterThan(38);

        Image behind = TestDevice.fastest()
                .apply(input, LensBlur.of(depth.focusAt(5, 5).radius(10)));
        assertThat(behind.sample(80, 30, 0)).as("a strand, now blurred").isLessThan(input.sample(80, 30, 0) / 2);
        assertClose(crop(behind, 0, 0, 30, HEIGHT), crop(input, 0, 0, 30, HEIGHT), 0);
    }

    @Test
    void tilesGiveTheWholePicture() {
        Image input = noise(1400, 40, 4, SampleType.UINT8);
        Effect lens = LensBlur.of(Matte.of(paint(
                        1400, 40, 1, (x, y, channel) -> Math.max(0, Math.min(1, 0.5 + Math.sin(x / 37.0 + y / 30.0)))))
                .radius(9));
        try (LensFx small = TestDevice.POCL_VECTOR.open(8192, 640L * 40 * 64)) {
            assertClose(small.apply(input, lens), TestDevice.fastest().apply(input, lens), 1.001 / 255);
        }
    }
}
