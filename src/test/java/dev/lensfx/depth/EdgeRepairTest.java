package dev.lensfx.depth;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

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

/** Discs before a textured wall, whose map is spoilt as real ones are. */
class EdgeRepairTest {
    private static final double NEAR = 0.9;
    private static final double FAR = 0.1;

    /** How far a point is inside the nearest of some discs, in pixels of a picture that is 320 wide. */
    private static double inside(double x, double y) {
        return Math.max(
                50 - Math.hypot(x - 90, y - 120),
                Math.max(30 - Math.hypot(x - 230, y - 70), 22 - Math.hypot(x - 240, y - 180)));
    }

    private static Image photo(int scale) {
        Random random = new Random(5);
        return paint(320 * scale, 240 * scale, 3, SampleType.UINT8, (x, y, channel) -> {
            double cover = Math.max(0, Math.min(1, 0.5 + scale * inside((x + 0.5) / scale, (y + 0.5) / scale)));
            return 0.12 * random.nextDouble()
                    + cover * (channel == 0 ? 0.7 : 0.2)
                    + (1 - cover) * (0.25 + 0.1 * Math.sin(x * 0.2 / scale + channel));
        });
    }

    /** {@code cells} across; the edge is so wide, lies so far outside, and wobbles by so much. */
    private static DepthMap map(int cells, double width, double excess, double wobble) {
        double size = 320.0 / cells;
        return DepthMap.of(paint(cells, cells * 3 / 4, 1, (column, row, channel) -> {
                    double x = (column + 0.5) * size;
                    double y = (row + 0.5) * size;
                    double depth = inside(x + wobble * Math.sin(y / 7), y + wobble * Math.cos(x / 9)) + excess;
                    return FAR
                            + (NEAR - FAR)
                                    * (width == 0 ? (depth > 0 ? 1 : 0) : 0.5 + 0.5 * Math.tanh(2 * depth / width));
                }))
                .kind(DepthKind.NEAR_WHITE);
    }

    /** The share of the outline's length in pixels that have neither side's depth, or the wrong one's, beyond it. */
    private static double wrong(DepthMap depth, int scale) {
        BlurMap blur = depth.focusOn(NEAR).radius(1);
        int wrong = 0;
        for (int y = 0; y < blur.height(); y++) {
            for (int x = 0; x < blur.width(); x++) {
                double within = scale * inside((x + 0.5) / scale, (y + 0.5) / scale);
                wrong += Math.abs(within) > 0.8 * scale && Math.abs(blur.radiusAt(x, y) - (within > 0 ? 0 : 1)) > 0.2
                        ? 1
                        : 0;
            }
        }
        return wrong / (2 * Math.PI * 102 * scale * scale);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 320, 3, 0, 0",
        "1, 320, 9, 0, 0",
        "1, 320, 2, 3, 0",
        "1, 320, 0, 0, 2.5",
        "1, 80, 7, 2.5, 0",
        "4, 1280, 6, 0, 0",
        "4, 160, 5, 1.5, 1"
    })
    void edgesMoveOntoThePhotos(int scale, int cells, double width, double excess, double wobble) {
        DepthMap depth = map(cells, width, excess, wobble).fitTo(photo(scale));
        assertThat(depth.describe()).containsPattern("edges [\\d.]+ px .* repaired");
        assertThat(wrong(depth, scale)).isLessThan(0.1);
        assertThat(depth.repair(Repair.OFF).describe()).doesNotContain("repaired");
        assertThat(wrong(depth.repair(Repair.OFF), scale)).isGreaterThan(2 * wrong(depth, scale));
    }

    @Test
    void aSpokeThatThePhotoHardlyShowsStaysWhole() {
        Image discs = map(320, 0, 0, 2.5).toImage();
        DepthMap depth = DepthMap.of(paint(320, 240, 1, (x, y, channel) -> x / 2 == 85 ? NEAR : discs.sample(x, y, 0)))
                .kind(DepthKind.NEAR_WHITE)
                .fitTo(photo(1));
        assertThat(depth.describe()).contains("repaired");
        BlurMap blur = depth.focusOn(NEAR).radius(10);
        assertThat(IntStream.range(0, 240).filter(y -> Math.min(blur.radiusAt(170, y), blur.radiusAt(171, y)) > 1))
                .isEmpty();
    }

    /** Both ridges have a quarter of the disc's depth in the map, and touch it. Only the fine one can have faded. */
    @ParameterizedTest
    @CsvSource({"1, true", "7, false"})
    void aFaintRidgeJoinsItsBodyIfItIsFineInThePhoto(int width, boolean joins) {
        Pictures.Field across = (x, y) -> x < 90 || x > 200 ? 99 : Math.abs(y - 120);
        Image plain = photo(1);
        Image photo = paint(
                320,
                240,
                3,
                SampleType.UINT8,
                (x, y, channel) ->
                        across.at(x, y) < width / 2.0 ? plain.sample(90, 120, channel) : plain.sample(x, y, channel));
        Image discs = map(320, 5, 0, 0).toImage();
        Image map = paint(320, 240, 1, (x, y, channel) -> {
            double outside = Math.max(0, across.at(x, y) - (width - 1) / 2.0);
            return Math.max(discs.sample(x, y, 0), FAR + (NEAR - FAR) / 4 * Math.exp(-outside * outside / 8));
        });
        BlurMap blur = DepthMap.of(map)
                .kind(DepthKind.NEAR_WHITE)
                .fitTo(photo)
                .focusOn(NEAR)
                .radius(10);
        assertThat(IntStream.range(155, 190).mapToObj(x -> blur.radiusAt(x, 120)))
                .allMatch(radius -> joins ? radius < 1 : radius > 6);
    }

    @Test
    void anExactMapAndSlopesAreLeftAlone() {
        for (DepthMap map : List.of(
                map(320, 0, 0, 0),
                DepthMap.of(paint(320, 240, 1, (x, y, channel) -> y / 240.0)).kind(DepthKind.NEAR_WHITE),
                DepthMap.of(paint(320, 240, 1, (x, y, channel) -> Math.sin(x / 25.0) * Math.cos(y / 30.0)))
                        .kind(DepthKind.NEAR_WHITE))) {
            assertThat(map.fitTo(photo(1)).describe()).isEqualTo(map.describe());
            assertClose(map.fitTo(photo(1)).toNearWhite(SampleType.FLOAT), map.toNearWhite(SampleType.FLOAT), 0);
        }
    }

    @Test
    void aSlopeBesideSoftEdgesKeepsItsDepth() {
        Image discs = map(320, 5, 0, 0).toImage();
        DepthMap sloping = DepthMap.of(paint(320, 240, 1, (x, y, channel) -> discs.sample(x, y, 0) + y / 500.0))
                .kind(DepthKind.NEAR_WHITE);
        assertThat(sloping.fitTo(photo(1)).describe()).contains("repaired");
        assertClose(
                crop(sloping.fitTo(photo(1)).toNearWhite(SampleType.FLOAT), 160, 0, 20, 240),
                crop(sloping.toNearWhite(SampleType.FLOAT), 160, 0, 20, 240),
                0);
    }

    @Test
    void withoutEdgesInThePhotoASoftEdgeStillTakesSides() {
        DepthMap depth = map(320, 6, 0, 0).fitTo(paint(320, 240, 1, (x, y, channel) -> 0.5));
        assertThat(wrong(depth, 1)).isLessThan(0.1);
    }
}
