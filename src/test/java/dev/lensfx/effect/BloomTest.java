package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.sum;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Canvas;
import dev.lensfx.image.Image;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Bloom's knee, key and levels, and the mirrored border. */
class BloomTest {
    private static Canvas mirrored(Canvas input, int margin, UnaryOperator<Canvas> filter) {
        IntBinaryOperator fold =
                (place, length) -> Math.min(Math.floorMod(place, 2 * length), Math.floorMod(-1 - place, 2 * length));
        Canvas filtered = filter.apply(new Canvas(
                input.width + 2 * margin,
                input.height + 2 * margin,
                (x, y) ->
                        input.at(fold.applyAsInt(x - margin, input.width), fold.applyAsInt(y - margin, input.height))));
        return input.map((x, y) -> filtered.at(x + margin, y + margin));
    }

    @OnEveryDevice
    void mirroredBlursMatchTheirReference(TestDevice target) {
        for (Image input : List.of(noise(67, 45, 3), noise(35, 3, 4))) {
            Canvas canvas = Canvas.of(input);
            Map.of(
                            GaussianBlur.of(3).border(Border.MIRROR),
                            mirrored(canvas, 20, wide -> Reference.gaussian(wide, 19, 3)),
                            BoxBlur.of(6.5).border(Border.MIRROR),
                            mirrored(canvas, 20, wide -> Reference.box(wide, 6.5)),
                            HexagonBlur.of(5).border(Border.MIRROR),
                            mirrored(canvas, 20, wide -> Reference.hexagon(wide, (x, y) -> 5, 0, 0)))
                    .forEach((effect, expected) ->
                            assertClose(target.fx().apply(input, effect), expected.toImage(input.channels()), 1e-4));
        }
    }

    private static Canvas glow(Canvas bright, int levels) {
        Canvas own = Reference.gaussian(bright, 9, 2);
        if (levels == 1) {
            return own;
        }
        Canvas wider = glow(
                new Canvas(
                        (bright.width + 1) / 2,
                        (bright.height + 1) / 2,
                        (x, y) -> Canvas.sum(
                                0.25,
                                Canvas.sum(1, bright.at(2 * x, 2 * y), 1, bright.at(2 * x + 1, 2 * y)),
                                0.25,
                                Canvas.sum(1, bright.at(2 * x, 2 * y + 1), 1, bright.at(2 * x + 1, 2 * y + 1)))),
                levels - 1);
        return own.map((x, y) -> {
            double[] mean = Canvas.scaled(1.0 / levels, own.at(x, y));
            for (int tap = 0; tap < 4; tap++) {
                double weight = (tap % 2 == 0 ? 0.75 : 0.25) * (tap < 2 ? 0.75 : 0.25) * (levels - 1) / levels;
                mean = Canvas.sum(
                        1,
                        mean,
                        weight,
                        wider.at(x / 2 + tap % 2 * (x % 2 * 2 - 1), y / 2 + tap / 2 * (y % 2 * 2 - 1)));
            }
            return mean;
        });
    }

    @OnEveryDevice
    void aKneeAKeyAndLevelsMatchTheirReference(TestDevice target) {
        Image input = noise(101, 39, 3);
        Canvas canvas = Canvas.of(input);
        Canvas glow = glow(
                canvas.map((x, y) -> Canvas.scaled(
                        Reference.smoothstep(
                                0.6,
                                1,
                                Arrays.stream(canvas.at(x, y), 0, 3).max().orElseThrow()),
                        canvas.at(x, y))),
                4);
        assertClose(
                target.fx()
                        .apply(
                                input,
                                Bloom.classic()
                                        .threshold(0.8)
                                        .knee(0.2)
                                        .key(Bloom.Key.MAX)
                                        .size(9)
                                        .sigma(2)
                                        .levels(4)),
                paint(101, 39, 3, (x, y, channel) -> 1 - (1 - canvas.at(x, y)[channel]) * (1 - glow.at(x, y)[channel])),
                1e-5);
    }

    @Test
    void aMirrorKeepsTheGlowOfALightInTheCorner() {
        Bloom bloom = Bloom.classic().sigma(4).levels(2).border(Border.MIRROR);
        Image corner = TestDevice.fastest().apply(paint(80, 80, 3, (x, y, channel) -> x + y == 0 ? 1 : 0), bloom);
        assertThat(sum(corner, 1, (x, y) -> 1)).isBetween(1.95, 2.0);
    }
}
