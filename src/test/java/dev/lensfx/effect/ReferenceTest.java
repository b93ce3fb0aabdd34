package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Canvas;
import dev.lensfx.depth.Mask;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.lens.LensReference;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Every effect against its reference, on every target, at odd sizes, with and without alpha. */
class ReferenceTest {
    /** Width, height and channels. */
    private static final int[][] SHAPES = {{1, 1, 3}, {1, 37, 3}, {17, 5, 4}, {67, 45, 3}, {35, 33, 4}, {101, 39, 3}};

    private static void check(
            TestDevice target,
            Function<Image, Effect> effect,
            BiFunction<Canvas, Image, Canvas> reference,
            double tolerance) {
        for (int[] shape : SHAPES) {
            Image input = noise(shape[0], shape[1], shape[2]);
            Image expected = reference.apply(Canvas.of(input), input).toImage(shape[2]);
            assertClose(target.fx().apply(input, effect.apply(input)), expected, tolerance);
        }
    }

    private static BlurMap mapFor(Image picture, double min, double max) {
        return blocks(picture.width(), picture.height(), min, max, 5);
    }

    @OnEveryDevice
    void diffusion(TestDevice target) {
        for (int[] shape : new int[][] {{1, 1, 3}, {1, 37, 3}, {17, 5, 4}, {257, 129, 3}, {8191, 3, 3}, {3, 8191, 4}}) {
            Image input = noise(shape[0], shape[1], shape[2]);
            for (BlurMap blur : List.of(mapFor(input, -32, 32), radii(shape[0], shape[1], (x, y) -> 256))) {
                int steps = blur.max() == 256 ? 1 : 2;
                Image expected = Reference.diffusion(Canvas.of(input), blur::radiusAt, steps)
                        .toImage(shape[2]);
                assertClose(target.fx().apply(input, DiffusionBlur.of(blur).steps(steps)), expected, 1e-4);
            }
        }
    }

    @OnEveryDevice
    void gaussian(TestDevice target) {
        check(target, picture -> GaussianBlur.of(2.2), (canvas, picture) -> Reference.gaussian(canvas, 15, 2.2), 1e-5);
        check(
                target,
                picture -> GaussianBlur.of(50).size(200),
                (canvas, picture) -> Reference.gaussian(canvas, 200, 50),
                1e-5);
        Image input = noise(150, 9, 3);
        assertClose(
                target.fx().filter(input).blurX(20, 4).toImage(),
                Reference.gaussianX(Canvas.of(input), 20, 4).toImage(3),
                1e-5);
        Image columns = Reference.gaussianX(Canvas.of(input).transposed(), 5, 4)
                .transposed()
                .toImage(3);
        assertClose(target.fx().filter(input).blurY(5, 4).toImage(), columns, 1e-5);
    }

    @OnEveryDevice
    void boxAcrossStripsAndAwayFromTheBorders(TestDevice target) {
        Image input = noise(1001, 121, 4);
        for (double radius : new double[] {3, 15.5, 16, 47.75, 48}) {
            assertClose(
                    target.fx().apply(input, BoxBlur.of(radius)),
                    Reference.box(Canvas.of(input), radius).toImage(4),
                    1e-5);
        }
    }

    @OnEveryDevice
    void gaussianAcrossStripsAndAwayFromTheBorders(TestDevice target) {
        Image input = noise(1061, 90, 4);
        for (int size : new int[] {3, 35, 65, 67}) {
            Image expected = Reference.gaussian(Canvas.of(input), size, 20).toImage(4);
            assertClose(target.fx().apply(input, GaussianBlur.of(20).size(size)), expected, 1e-5);
        }
    }

    @OnEveryDevice
    void hexagonWithAnUprightLineAndAwayFromTheBorders(TestDevice target) {
        Image input = noise(101, 75, 4);
        // Runs of an even and an odd length, upwards and downwards, in each of the three lines. The last two are all
        // but upright.
        for (double[] set :
                new double[][] {{9.5, 0}, {12, 60}, {13, 120}, {20.3, 180}, {21, -60}, {22, 1e-8}, {22, 0.01}}) {
            Image expected =
                    Reference.evenHexagon(Canvas.of(input), set[0], set[1], 0).toImage(4);
            assertClose(target.fx().apply(input, HexagonBlur.of(set[0]).angle(set[1])), expected, 1e-4);
        }
    }

    @OnEveryDevice
    void box(TestDevice target) {
        for (double radius : new double[] {0.4, 1, 6.25, 100}) {
            check(target, picture -> BoxBlur.of(radius), (canvas, picture) -> Reference.box(canvas, radius), 1e-5);
        }
    }

    @OnEveryDevice
    void bloom(TestDevice target) {
        check(target, picture -> Bloom.classic(), (canvas, picture) -> Reference.bloom(canvas, 0.5, 20, 50, 1), 1e-5);
        check(
                target,
                picture -> Bloom.classic().threshold(0.2).size(141).sigma(30).strength(4),
                (canvas, picture) -> Reference.bloom(canvas, 0.2, 141, 30, 4),
                1e-5);
    }

    @OnEveryDevice
    void hexagon(TestDevice target) {
        // Radius, angle, brightness, passes.
        for (double[] set :
                new double[][] {{0.6, 0, 0, 2}, {5.5, 17, 0, 3}, {80, -40, 0, 2}, {4, 0, 1, 2}, {3, 90, -1, 2}}) {
            check(
                    target,
                    picture -> HexagonBlur.of(set[0])
                            .angle(set[1])
                            .brightness(set[2])
                            .passes((int) set[3]),
                    (canvas, picture) -> Reference.evenHexagon(canvas, set[0], set[1], set[2]),
                    1e-4);
        }
    }

    @OnEveryDevice
    void maskedHexagon(TestDevice target) {
        for (double[] set : new double[][] {{3, 0, 0, 2}, {80, 25, 0, 3}, {9, 0, 0.7, 2}}) {
            check(
                    target,
                    picture -> HexagonBlur.of(mapFor(picture, -set[0], set[0]))
                            .angle(set[1])
                            .brightness(set[2])
                            .passes((int) set[3]),
                    (canvas, picture) ->
                            Reference.hexagon(canvas, mapFor(picture, -set[0], set[0])::radiusAt, set[1], set[2]),
                    1e-4);
        }
    }

    @OnEveryDevice
    void dilation(TestDevice target) {
        for (Dilation.Footprint shape : Dilation.Footprint.values()) {
            for (double[] set : new double[][] {{1, 1}, {5, 1}, {4, 3}, {6, 0.5}, {3, 1.5}, {12, 7}}) {
                check(
                        target,
                        picture -> Dilation.of((int) set[0])
                                .shape(shape)
                                .separation(set[1])
                                .thresholds(0.5, 0.95),
                        (canvas, picture) -> Reference.dilation(canvas, shape, (int) set[0], set[1], 0.5, 0.95),
                        1e-5);
            }
        }
        // More spans than one launch searches.
        Image input = noise(9, 7, 3);
        assertClose(
                target.fx().apply(input, Dilation.of(40).separation(1.1)),
                Reference.dilation(Canvas.of(input), Dilation.Footprint.CIRCLE, 40, 1.1, 0.1, 0.3)
                        .toImage(3),
                1e-5);
    }

    @OnEveryDevice
    void dilationBreaksTiesInReadingOrder(TestDevice target) {
        // Red and green of exactly the same luma.
        Image input = paint(
                40,
                21,
                3,
                (x, y, channel) ->
                        (x * 7 + y * 3) % 11 > 0 || channel != (x + y) % 2 ? 0 : channel == 0 ? 0.59f : 0.3f);
        assertClose(
                target.fx().apply(input, Dilation.of(6).thresholds(0, 0.1)),
                Reference.dilation(Canvas.of(input), Dilation.Footprint.CIRCLE, 6, 1, 0, 0.1)
                        .toImage(3),
                0);
    }

    @OnEveryDevice
    void mix(TestDevice target) {
        check(
                target,
                picture -> MixBlur.of(mapFor(picture, -7, 7)),
                (canvas, picture) -> {
                    BlurMap blur = mapFor(picture, -7, 7);
                    double full = Math.max(blur.largestRadius(), 1e-9);
                    return Reference.mix(
                            canvas,
                            full,
                            (x, y) -> Reference.smoothstep(0.1, 0.5, Math.abs(blur.radiusAt(x, y)) / full));
                },
                1e-4);
        Image input = noise(21, 9, 3);
        BlurMap masked = Mask.of(paint(21, 9, 1, (x, y, channel) -> x / 40.0)).radius(5);
        assertClose(
                target.fx().apply(input, MixBlur.of(masked)),
                Reference.mix(Canvas.of(input), 5, (x, y) -> x / 40.0).toImage(3),
                1e-4);
    }

    @OnEveryDevice
    void lens(TestDevice target) {

        check(
                target,
                picture -> LensBlur.of(mapFor(picture, -0.9, 12)).blades(5).angle(10),
                (canvas, picture) -> LensReference.render(canvas, mapFor(picture, -0.9, 12), 5, 10),
                1e-4);
        // A slope through the focus, too gentle to hide anything.
        Image input = noise(90, 19, 3);
        BlurMap slope = radii(90, 19, (x, y) -> 0.3 * x - 3.9);
        assertClose(
                target.fx().apply(input, LensBlur.of(slope).blades(5).angle(10)),
                LensReference.render(Canvas.of(input), slope, 5, 10).toImage(3),
                1e-4);
    }

    @OnEveryDevice
    void lensAtLowerResolutionStaysCloseToTheReference(TestDevice target) {
        Image input = paint(120, 50, 3, (x, y, channel) -> (x / 15 + y / 12 + channel) % 2);
        BlurMap blur = radii(120, 50, (x, y) -> x < 30 ? 0 : y < 25 ? 30 : 60);
        Image expected = LensReference.render(Canvas.of(input), blur, 0, 0).toImage(3);
        assertThat(psnr(target.fx().apply(input, LensBlur.of(blur)), expected)).isGreaterThan(40);
    }

    @OnEveryDevice
    void lensGuessesAndBoostsAlikeEverywhere(TestDevice target) {
        Image input = paint(
                131,
                75,
                3,
                (x, y, channel) -> x % 40 == 9 && y % 30 == 9 ? 1 : 0.15 + 0.1 * Math.sin(x * 0.3 + y * channel));
        BlurMap blur = radii(131, 75, (x, y) -> Math.hypot(x - 50, y - 35) < 22 ? -55 : x > 100 ? -9 : y < 20 ? 70 : 1);
        Effect lens = LensBlur.of(blur).blades(7).rim(0.5).highlights(1);
        TestDevice other = target == TestDevice.POCL_VECTOR ? TestDevice.POCL_IMAGE : TestDevice.POCL_VECTOR;
        assertClose(target.fx().apply(input, lens), other.fx().apply(input, lens), 1e-4);
    }
}
