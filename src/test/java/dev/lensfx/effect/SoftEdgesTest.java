package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Canvas;
import dev.lensfx.Pictures;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Matte;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.MatteUncertainty;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.lens.LensReference;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.SoftEdges;
import dev.lensfx.internal.setting.SettingValues;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Outlines that enter the lens as two layers and a coverage. */
class SoftEdgesTest {
    private static final int WIDTH = 132;
    private static final int HEIGHT = 38;
    private static final Image NOISE = noise(WIDTH, HEIGHT, 3);
    private static final Image INPUT = paint(
            WIDTH,
            HEIGHT,
            3,
            (x, y, channel) -> 0.2 + 0.3 * NOISE.sample(x, y, channel) + (x > 66 ? 0.1 * channel : 0.1));

    private static double clamped(double alpha) {
        return alpha < 0.02 ? 0 : alpha > 0.98 ? 1 : alpha;
    }

    private static void assertMatches(TestDevice device, CocMap coc, Pictures.Field cover, Canvas unmixed) {
        Canvas behind = unmixed.map((x, y) -> {
            double[] own = unmixed.at(x, y).clone();
            own[4] = cover.at(x, y) % 1 == 0 ? own[4] : Math.max(0.001, Math.min(0.999, own[4]));
            return own;
        });
        Canvas expected = MatteReference.exchanged(Canvas.of(INPUT), behind, LensReference.weightedDisc(behind, 5));
        assertClose(
                device.fx().apply(INPUT, new PassesEffect(LensPasses.of(coc, SettingValues.NONE, null))),
                expected.toImage(3),
                1e-4);
    }

    @OnEveryDevice
    void aMatteMatchesItsReference(TestDevice device) {
        Pictures.Field cover = (x, y) -> clamped((x + y % 4 - 50) / 32.0);
        CocMap coc = Matte.of(paint(WIDTH, HEIGHT, 1, (x, y, channel) -> cover.at(x, y)))
                .radius(5)
                .coc();
        assertMatches(
                device,
                coc,
                cover,
                MatteReference.unmixed(Canvas.of(INPUT), cover, MatteUncertainty.of(coc.matte()), 0, 6, 1));
    }

    @OnEveryDevice
    void aCoarseGridMatchesItsReference(TestDevice device) {
        Canvas cells = new Canvas(WIDTH / 2, HEIGHT / 2, (x, y) ->
                new double[] {Math.max(0, Math.min(1, (x + y % 3 - 28) / 8.0))});
        Pictures.Field cover = (x, y) -> clamped(MatteReference.enlarged(cells, x, y)[0]);
        Function<Pictures.Field, Image> grid =
                field -> paint(WIDTH / 2, HEIGHT / 2, 1, (x, y, channel) -> field.at(x, y));
        SoftEdges edges = new SoftEdges(
                grid.apply((x, y) -> 1),
                grid.apply((x, y) -> cells.at(x, y)[0]),
                grid.apply((x, y) -> 0),
                grid.apply((x, y) -> 5));
        CocMap coc = radii(WIDTH, HEIGHT, (x, y) -> cover.at(x, y) > 0.5 ? 0 : 5)
                .coc()
                .withEdges(edges);
        assertMatches(device, coc, cover, MatteReference.unmixed(Canvas.of(INPUT), cover, 0.4, 0.7, 4, 0.4));
    }

    /** A sharp surface is the front of one edge and the back of another. Between their cells nothing else shows. */
    @OnEveryDevice
    void aSurfaceBetweenTwoEdgesHasNoCrack(TestDevice device) {
        Function<Pictures.Field, Image> grid =
                field -> paint(WIDTH / 4, HEIGHT / 4, 1, (x, y, channel) -> field.at(x, y));
        SoftEdges edges = new SoftEdges(
                grid.apply((x, y) -> 1),
                grid.apply((x, y) -> x < 16 ? 1 : 0),
                grid.apply((x, y) -> x < 16 ? 0 : -6),
                grid.apply((x, y) -> x < 16 ? 6 : 0));
        CocMap coc = radii(WIDTH, HEIGHT, (x, y) -> x == 0 ? 6 : 0).coc().withEdges(edges);
        Image result = device.fx().apply(INPUT, new PassesEffect(LensPasses.of(coc, SettingValues.NONE, null)));
        assertClose(Pictures.crop(result, 40, 0, 50, HEIGHT), Pictures.crop(INPUT, 40, 0, 50, HEIGHT), 1e-4);
    }

    /** A network's map of a scene: a third of the size, and averaged. */
    static DepthMap network(int width, int height, Pictures.Field disparity) {
        return DepthMap.of(paint(
                        width / 3,
                        height / 3,
                        1,
                        (column, row, channel) -> IntStream.range(0, 25)
                                .mapToDouble(tap -> disparity.at(3 * column + tap % 5 - 1, 3 * row + tap / 5 - 1))
                                .average()
                                .orElseThrow()))
                .kind(DepthKind.NEAR_WHITE);
    }

    private static double fur(int x, int y) {
        return Math.max(
                0,
                Math.min(
                        1,
                        0.5
                                + (60 - Math.hypot(x - 150, y - 105) + 2 * Math.sin(70 * Math.atan2(y - 105, x - 150)))
                                        / 3));
    }

    @Test
    void furFromAMapAloneIsCloserToTheTruthThanWithHardSides() {
        Image texture = noise(300, 210, 3);
        Image photo = paint(
                300,
                210,
                3,
                (x, y, channel) ->
                        fur(x, y) * (0.5 - 0.2 * channel) + (1 - fur(x, y)) * 0.6 * texture.sample(x, y, channel));
        Image truth = paint(300, 210, 3, (x, y, channel) -> fur(x, y) * (0.5 - 0.2 * channel) + (1 - fur(x, y)) * 0.3);
        BlurMap soft =
                network(300, 210, SoftEdgesTest::fur).fitTo(photo).focusOn(1).radius(20);
        BlurMap hard = radii(300, 210, (x, y) -> Math.hypot(x - 150, y - 105) < 60 ? 0 : 20);
        assertThat(psnr(TestDevice.fastest().apply(photo, LensBlur.of(soft)), truth))
                .isGreaterThan(2 + psnr(TestDevice.fastest().apply(photo, LensBlur.of(hard)), truth));
    }

    @Test
    void whereThreeDepthsMeetEachSurfaceKeepsItsOwn() {
        Pictures.Field scene = (x, y) -> Math.hypot(x - 120, y - 105) < 60 ? 1 : Math.abs(y - 105) < 12 ? 0.5 : 0;
        BlurMap blur = network(300, 210, scene)
                .fitTo(paint(300, 210, 3, (x, y, channel) -> 0.5))
                .focusOn(1)
                .radius(20);
        for (int x = 188; x < 300; x++) {
            for (int y = 101; y < 110; y++) {
                assertThat(blur.radiusAt(x, y)).as("at %d,%d", x, y).isCloseTo(10, within(1f));
            }
        }
    }

    @Test
    void tilesAndBothKernelSetsGiveTheSamePicture() {
        Image photo = noise(1500, 60, 4, SampleType.UINT8);
        Effect lens = LensBlur.of(network(1500, 60, (x, y) -> Math.sin(x / 23.0 + y / 40.0) > 0 ? 0.6 : x / 300 % 2)
                        .fitTo(photo)
                        .focusOn(0.6)
                        .radius(20))
                .autoHighlights();
        Image whole = TestDevice.fastest().apply(photo, lens);
        assertClose(TestDevice.POCL_IMAGE.fx().apply(photo, lens), whole, 1.001 / 255);
        try (LensFx small = TestDevice.POCL_VECTOR.open(8192, 640L * 60 * 64)) {
            assertClose(small.apply(photo, lens), whole, 1.001 / 255);
        }
    }
}
