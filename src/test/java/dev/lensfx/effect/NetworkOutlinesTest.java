package dev.lensfx.effect;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.effect.SoftEdgesTest.network;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The faults that a depth network's outlines would leave in a photo. */
class NetworkOutlinesTest {
    private static final int WIDTH = 300;
    private static final int HEIGHT = 210;
    private static final Image NOISE = noise(WIDTH, HEIGHT, 3);
    private static final Image GREY = paint(WIDTH, HEIGHT, 3, (x, y, channel) -> 0.5);

    /** A dark post in front of equally dark leaves and bright sky. Its map is shifted sideways. */
    @ParameterizedTest
    @ValueSource(doubles = {-2, 2})
    void aPostInFrontOfLeavesKeepsNoShardsAndNoNotches(double shift) {
        Pictures.Field fromAxis = (x, y) -> x - 130 - 0.2 * y;
        Image photo = paint(
                WIDTH,
                HEIGHT,
                3,
                SampleType.UINT8,
                (x, y, channel) ->
                        Math.abs(fromAxis.at(x, y)) < 30 || NOISE.sample(x / 5, y / 5, 0) < 0.5 ? 0.15 : 0.8);
        DepthMap depth = network(WIDTH, HEIGHT, (x, y) -> Math.abs(fromAxis.at(x, y) - shift) < 30 ? 1 : 0);
        Image result = TestDevice.fastest()
                .apply(photo, LensBlur.of(depth.fitTo(photo).focusOn(1).radius(20)));
        for (int y = 20; y < HEIGHT - 20; y++) {
            for (int x = 0; x < WIDTH; x++) {
                double outside = Math.abs(fromAxis.at(x, y)) - 30;
                if (outside > 1 && outside < 5) {
                    assertThat(result.sample(x, y, 0)).as("blur at %d,%d", x, y).isBetween(0.35f, 0.75f);
                } else if (outside < -3) {
                    assertThat(result.sample(x, y, 0)).as("post at %d,%d", x, y).isLessThan(0.2f);
                }
            }
        }
    }

    @Test
    void aSoftMapWhoseSubjectIsTooWideLeavesNoSharpHalo() {
        Pictures.Field beyond = (x, y) -> Math.hypot(x - 150, y - 105) - 60;
        Image photo = paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> beyond.at(x, y) < 0 ? 0.8 : 0.2);
        BlurMap blur = network(WIDTH, HEIGHT, (x, y) -> beyond.at(x, y) < 4 ? 1 : 0)
                .fitTo(photo)
                .focusOn(1)
                .radius(20);
        Image alpha = blur.coc().edges().alpha();
        assertThat(alpha.sample(208, 105, 0)).as("inside").isGreaterThan(0.7f);
        assertThat(alpha.sample(212, 105, 0)).as("outside").isLessThan(0.3f);
    }

    /** The foreground is on the left. At one place the map fades from it to the background, through the focus. */
    @Test
    void aSliverBetweenForegroundAndBackgroundJoinsTheForegroundUnlessItIsTheFocus() {
        Pictures.Field sliver = (x, y) -> x < 268 && Math.abs(y - 100) < 15 ? 0.5 : 0;
        DepthMap depth = network(
                        4 * WIDTH, 4 * HEIGHT, (x, y) -> x > 600 && y > 120 ? 0.5 : x < 255 ? 1 : sliver.at(x, y))
                .fitTo(paint(
                        4 * WIDTH,
                        4 * HEIGHT,
                        3,
                        SampleType.UINT8,
                        (x, y, channel) -> 0.2 + 0.6 * (x < 255 ? 1 : sliver.at(x, y))));
        BlurMap blur = depth.focusAt(800, 500).radius(12);
        for (int x = 250; x < 268; x++) {
            assertThat(blur.radiusAt(x, 100)).as("at %d", x).isLessThan(-3);
        }
        assertThat(blur.radiusAt(800, 500)).isZero();
        assertThat(depth.focusOn(0.5).radius(12).radiusAt(266, 100)).isCloseTo(0, within(2f));
        assertThat(depth.focusAt(261, 100).radius(12).radiusAt(261, 100)).isCloseTo(0, within(1f));
    }

    @Test
    void aNarrowSoftEdgeGetsACoverageToo() {
        Pictures.Field disc = (x, y) -> Math.max(0, Math.min(1, 0.5 + (70 - Math.hypot(x - 150, y - 105)) / 2.2));
        BlurMap blur = DepthMap.of(paint(WIDTH, HEIGHT, 1, (x, y, channel) -> disc.at(x, y)))
                .kind(DepthKind.NEAR_WHITE)
                .fitTo(GREY)
                .focusOn(1)
                .radius(20);
        Image alpha = blur.coc().edges().alpha();
        assertThat(alpha.sample(220, 105, 0)).isCloseTo(0.5f, within(0.15f));
        assertThat(alpha.sample(218, 105, 0)).isGreaterThan(0.9f);
        assertThat(alpha.sample(222, 105, 0)).isLessThan(0.1f);
    }

    private static Image beforeLeaves(Pictures.Field cover) {
        return paint(WIDTH, HEIGHT, 3, SampleType.UINT8, (x, y, channel) -> {
            double leaves = 0.25 + 0.6 * NOISE.sample(x / 4, y / 4, 0) - 0.1 * channel;
            return leaves + cover.at(x, y) * ((channel == 2 ? 0.7 : 0.15) - leaves);
        });
    }

    private static DepthMap nearWhite(Pictures.Field disparity) {
        return DepthMap.of(paint(WIDTH, HEIGHT, 1, (x, y, channel) -> disparity.at(x, y)))
                .kind(DepthKind.NEAR_WHITE);
    }

    private static double softStep(double inside, double width) {
        return 0.5 + 0.5 * Math.tanh(2 * inside / width);
    }

    /** Both have half of the body's disparity in the map. The wire is far thinner in the photo, and the pole is not. */
    @Test
    void aFadedWireIsAsSharpAsWhatItHangsFromAndAPoleBehindItIsNot() {
        Pictures.Field body = (x, y) -> 60 - x + 0.1 * y;
        Pictures.Field wire = (x, y) -> Math.abs(y - 50 - 0.1 * x);
        Pictures.Field pole = (x, y) -> Math.abs(y - 150);
        Image photo = beforeLeaves((x, y) -> body.at(x, y) > 0 || wire.at(x, y) < 1 || pole.at(x, y) < 4 ? 1 : 0);
        DepthMap depth = nearWhite((x, y) -> Math.max(
                softStep(body.at(x, y), 4),
                0.5 * Math.max(Math.exp(-Math.pow(wire.at(x, y), 2) / 5), softStep(4 - pole.at(x, y), 4))));
        BlurMap blur = depth.fitTo(photo).focusOn(1).radius(20);
        for (int x = 100; x < WIDTH - 5; x += 10) {
            assertThat(blur.radiusAt(x, 50 + x / 10)).as("wire at %d", x).isLessThan(1);
            assertThat(blur.radiusAt(x, 150)).as("pole at %d", x).isBetween(8f, 12f);
        }
    }

    @Test
    void theBackgroundBesideAVagueStretchOfAnOutlineIsBlurredInFull() {
        Pictures.Field inside = (x, y) -> 80 - Math.hypot(x - 150, y - 105);
        Pictures.Field vague = (x, y) -> x > 150 ? Math.exp(-Math.pow((y - 105) / 30.0, 4)) : 0;
        Image photo = beforeLeaves((x, y) -> inside.at(x, y) > 0 ? 1 : 0);
        DepthMap depth = nearWhite((x, y) -> softStep(inside.at(x, y) + 9 * vague.at(x, y), 3 + 17 * vague.at(x, y)));
        BlurMap blur = depth.fitTo(photo).focusOn(1).radius(20);
        for (int y = 95; y < 115; y++) {
            assertThat(blur.radiusAt(226, y)).as("inside, row %d", y).isLessThan(2);
            assertThat(blur.radiusAt(235, y)).as("beside, row %d", y).isGreaterThan(16);
        }
    }
}
