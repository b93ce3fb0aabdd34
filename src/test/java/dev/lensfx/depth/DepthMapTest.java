package dev.lensfx.depth;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.LensFxException;
import dev.lensfx.Pictures;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.metadata.DepthMetadata;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DepthMapTest {
    private static DepthMap map(SampleType type, Pictures.Field stored) {
        return DepthMap.of(paint(100, 80, 1, type, (x, y, channel) -> stored.at(x, y) / type.white()));
    }

    /** From 5 m at the top to 1.05 m at the bottom. */
    private static double floorMetres(int y) {
        return 5 - y / 20.0;
    }

    private static DepthMap floor() {
        return map(SampleType.UINT16, (x, y) -> 1000 * floorMetres(y));
    }

    @Test
    void aRealLensFollowsTheThinLensFormula() {
        BlurMap blur = floor().focusOn(2).lens(85, 2, 24);
        for (int y = 0; y < 80; y++) {
            double z = 1000 * floorMetres(y);
            assertThat((double) blur.radiusAt(3, y))
                    .isCloseTo(85.0 * 85 / (2 * 2 * (2000 - 85)) * (z - 2000) / z * 100 / 24, within(1e-4));
        }
        assertThat(blur.radiusAt(0, 60)).isZero();
        assertThat(floor().focusOn(Double.POSITIVE_INFINITY).lens(85, 2).max()).isNegative();
    }

    @Test
    void theRadiusIsThatOfTheMostBlurredPixelAndStraysDoNotSetIt() {
        BlurMap clean = floor().focusAt(5, 70).radius(10);
        BlurMap strays = map(SampleType.UINT16, (x, y) -> y == 9 && x < 3 ? 20 : 1000 * floorMetres(y))
                .focusAt(5, 70)
                .radius(10);
        assertThat(clean.max()).isCloseTo(10, within(1e-4f));
        assertThat(clean.radiusAt(9, 70)).isZero();
        assertThat(strays.radiusAt(50, 30)).isEqualTo(clean.radiusAt(50, 30));
        assertThat(strays.min()).isEqualTo(-10);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 350, 699})
    void oneRowOfALargeMapCountsWhereverItLies(int row) {
        Image values = paint(
                600,
                700,
                1,
                SampleType.UINT16,
                (x, y, channel) -> (y != row ? 4100 - 3 * y : x < 300 ? 0 : x == 301 ? 1950 : 3000) / 65535.0);
        DepthMap map = DepthMap.of(values);
        assertThat(map.describe()).startsWith("distance in mm, 1.95 m to ").endsWith("0.071 % holes filled");
        BlurMap blur = map.focusOn(Double.POSITIVE_INFINITY).radius(10);
        assertThat(blur.min()).isEqualTo(blur.radiusAt(301, row)).isCloseTo(-10, within(1e-4f));
        assertThat(blur.radiusAt(100, row)).isCloseTo(-10 * 1950f / (4100 - 3 * row), within(0.1f));
    }

    @Test
    void nearWhiteAndNearBlackFollowTheValue() {
        DepthMap ramp = map(SampleType.UINT8, (x, y) -> 255.0 * x / 99);
        assertThat(ramp.kind(DepthKind.NEAR_WHITE).focusOn(1).radius(8).radiusAt(33, 0))
                .isCloseTo(16 / 3f, within(0.03f));
        assertThat(ramp.kind(DepthKind.NEAR_BLACK).focusOn(1).radius(8).radiusAt(33, 0))
                .isCloseTo(-16 / 3f, within(0.03f));
        assertThatIllegalArgumentException().isThrownBy(() -> ramp.focusOn(128)).withMessageContaining("0 to 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ramp.focusOn(1).lens(50, 2))
                .withMessageContainingAll("Focus.radius", "DepthMap.unit");
    }

    @Test
    void aFixedRangeSetsTheScaleAndClamps() {
        BlurMap blur = floor().range(2, 4).focusOn(2).radius(10);
        assertThat(new float[] {blur.radiusAt(0, 79), blur.radiusAt(0, 40), blur.radiusAt(0, 0)})
                .containsExactly(new float[] {0, 20 / 3f, 10}, within(1e-3f));
    }

    @Test
    void aBandStaysSharpAndEachSideScales() {
        for (Focus focus :
                List.of(floor().focusBetween(2, 3), floor().focusOn(2.5).band(1))) {
            BlurMap blur = focus.radius(10);
            assertThat(IntStream.range(0, 80).filter(y -> blur.radiusAt(0, y) == 0))
                    .containsExactlyElementsOf(
                            IntStream.rangeClosed(40, 60).boxed().toList());
            BlurMap scaled = focus.nearBlur(0).farBlur(2).radius(10);
            assertThat(scaled.min()).isZero();
            assertThat(scaled.max()).isCloseTo(2 * blur.max(), within(1e-4f));
        }
    }

    @Test
    void aFocusPullIsEvenInDisparityAndKeepsItsAperture() {
        assertThat(floor().focusPull(1.25, 5, 0.5).value()).isCloseTo(2, within(1e-9));
        BlurMap start = floor().focusPull(1.25, 5, 0).radius(10);
        BlurMap middle = floor().focusPull(1.25, 5, 0.5).radius(10);
        assertThat(middle.max() - middle.min()).isCloseTo(start.max() - start.min(), within(1e-3f));
        assertThat(floor().focusPull(1.25, 5, 1).radius(10).min()).isCloseTo(-10, within(1e-3f));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
    void holesAreFilledFromAround(double hole) {
        DepthMap holed = map(SampleType.FLOAT, (x, y) -> Math.hypot(x - 50, y - 30) < 4 ? hole : floorMetres(y));
        assertThat(holed.describe()).startsWith("distance in m").contains("holes");
        assertClose(
                holed.focusOn(2).radius(10).toImage(),
                floor().focusOn(2).radius(10).toImage(),
                0.3);
    }

    @Test
    void aShadowBesideASubjectIsFilledWithTheBackground() {
        DepthMap stereo = map(SampleType.UINT8, (x, y) -> x < 40 ? 50 + y / 8.0 : x < 50 ? 0 : 200)
                .holes(Holes.ZERO)
                .kind(DepthKind.NEAR_WHITE);
        assertThat(stereo.focusAt(70, 9).radius(10).radiusAt(45, 40)).isGreaterThan(9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 65504, 1e10, Double.POSITIVE_INFINITY})
    void theSkyIsInfinitelyFar(double sky) {
        BlurMap blur = map(SampleType.FLOAT, (x, y) -> y < 25 ? sky : floorMetres(y))
                .focusOn(2)
                .lens(100, 1);
        assertThat((double) blur.radiusAt(50, 24)).isCloseTo(100.0 * 100 / (2 * 1900) * 100 / 36, within(1e-3));
    }

    @Test
    void theKindIsToldFromTheTypeTheRangeAndTheScene() {
        assertThat(floor().describe()).isEqualTo("distance in mm, 1.05 m to 5 m");
        assertThat(map(SampleType.UINT16, (x, y) -> y < 9 ? 65535 : 1000 * floorMetres(y))
                        .kind())
                .isEqualTo(DepthKind.DISTANCE);
        assertThat(map(SampleType.UINT16, (x, y) -> 65535.0 * y / 79).kind()).isEqualTo(DepthKind.NEAR_WHITE);
        assertThat(map(SampleType.UINT16, (x, y) -> 65535 - 65535.0 * y / 79).kind())
                .isEqualTo(DepthKind.NEAR_BLACK);
        assertThat(map(SampleType.UINT8, (x, y) -> 255 - 3 * y).kind()).isEqualTo(DepthKind.NEAR_BLACK);
        assertThat(map(SampleType.UINT8, (x, y) -> 2 * x).kind()).isEqualTo(DepthKind.NEAR_WHITE);
        assertThat(map(SampleType.FLOAT, (x, y) -> 7 + y).kind()).isEqualTo(DepthKind.NEAR_WHITE);
        assertThat(map(SampleType.FLOAT, (x, y) -> 1000 * floorMetres(y)).describe())
                .isEqualTo(floor().describe());
        assertThat(new DepthMap(new DepthPipeline(
                                new StoredDepth(floor().toImage(), DepthMetadata.named("left_disp.png"))))
                        .kind())
                .isEqualTo(DepthKind.NEAR_WHITE);
    }

    @Test
    void aNetworksZeroIsAValueAndAStereoMatchersIsAHole() {
        assertThat(map(SampleType.FLOAT, (x, y) -> Math.max(0, y - 20)).describe())
                .isEqualTo("near-white, 59 to 0");
        assertThat(map(SampleType.UINT8, (x, y) -> x % 9 + y % 9 == 0 ? 0 : 60 + y)
                        .describe())
                .contains("holes");
        assertThat(map(SampleType.UINT8, (x, y) -> x % 9 + y % 9 == 0 ? 0 : 60 + y)
                        .holes(Holes.NONE)
                        .describe())
                .doesNotContain("holes");
    }

    @Test
    void withoutAFocusItPicksTheSubjectAndNotTheFloorOrAForegroundAtTheSide() {
        DepthMap scene = map(
                SampleType.UINT16,
                (x, y) -> x < 12 ? 600 : Math.hypot(x - 55, y - 35) < 13 ? 1800 : 1000 * floorMetres(y));
        assertThat(scene.autoFocus().value()).isCloseTo(1.8, within(1e-3));
    }

    @Test
    void aSmallMapIsEnlargedAlongThePicturesEdges() {
        Image picture = paint(400, 320, 3, (x, y, channel) -> Math.hypot(x - 200, y - 160) < 90 ? 0.9 : 0.05);
        DepthMap small = map(SampleType.FLOAT, (x, y) -> Math.hypot(4 * x - 198.5, 4 * y - 158.5) < 90 ? 1 : 4);
        Image radii = small.fitTo(picture).focusOn(1).radius(1).toImage();
        assertThat(sum(
                        paint(
                                400,
                                320,
                                1,
                                (x, y, channel) ->
                                        Math.abs(radii.sample(x, y, 0) - (picture.sample(x, y, 0) > 0.5 ? 0 : 1))),
                        0,
                        (x, y) -> 1))
                .as("misplaced pixels, on an outline of 565")
                .isLessThan(10);
    }

    @Test
    void aMapOfAnotherShapeGetsAWarning() {
        assertThat(floor().fitTo(noise(200, 160, 3)).warnings()).isEmpty();
        assertThat(floor().fitTo(noise(80, 100, 3)).warnings())
                .singleElement()
                .asString()
                .contains("90 degrees");
        assertThat(floor().fitTo(noise(160, 90, 3)).warnings())
                .singleElement()
                .asString()
                .contains("another picture");
    }

    @Test
    void nonsenseIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> floor().focusAt(100, 5))
                .withMessageContaining("outside");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> floor().focusOn(0.03).lens(50, 2))
                .withMessageContaining("cannot focus");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> floor().focusOn(2).radius(-1))
                .withMessageContaining("radius");
        assertThatThrownBy(() -> map(SampleType.FLOAT, (x, y) -> Double.NaN).autoFocus())
                .isInstanceOf(LensFxException.class);
    }

    @Test
    void aZoneBecomesASmoothMask() {
        BlurMap blur = floor().focusOn(2).mask(1, 3).radius(10);
        assertThat(new float[] {blur.radiusAt(0, 45), blur.radiusAt(0, 20), blur.radiusAt(0, 0)})
                .containsExactly(new float[] {0, 5, 10}, within(1e-3f));
    }

    @Test
    void aTiltShiftGrowsFromItsLine() {
        BlurMap blur = TiltShift.along(noise(100, 80, 3), 99, 19, 0, 19).radius(6);
        assertThat(new float[] {blur.radiusAt(7, 9), blur.radiusAt(7, 19), blur.radiusAt(7, 79)})
                .containsExactly(new float[] {1, 0, -6}, within(1e-3f));
    }

    @Test
    void aHoleInAMapOfOneDepthGetsThatDepth() {
        DepthMap wall = map(SampleType.FLOAT, (x, y) -> Math.hypot(x - 50, y - 30) < 4 ? Double.NaN : 0.1)
                .kind(DepthKind.NEAR_WHITE);
        assertThat(wall.focusAt(50, 30).value()).isCloseTo(0.1, within(1e-6));
    }
}
