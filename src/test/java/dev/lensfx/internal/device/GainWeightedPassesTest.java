package dev.lensfx.internal.device;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.effect.Light;
import dev.lensfx.effect.OnEveryDevice;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.pixels.GainInAlpha;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.ToneCurve;
import java.util.List;

class GainWeightedPassesTest {
    private static final int WIDTH = 37;
    private static final int HEIGHT = 9;
    private static final GainMap.ChannelParameters SCALE = new GainMap.ChannelParameters(-0.5, 4, 2, 0.01, 0.02);

    /** The mean over a square of 3 by 3 pixels, with the edge pixels repeated outside. */
    private static double mean(int x, int y, Pictures.Field values) {
        double sum = 0;
        for (int tap = 0; tap < 9; tap++) {
            sum += values.at(
                    Math.max(0, Math.min(WIDTH - 1, x + tap % 3 - 1)),
                    Math.max(0, Math.min(HEIGHT - 1, y + tap / 3 - 1)));
        }
        return sum / 9;
    }

    private static Image blurred(TestDevice device, Image photo, GainMap map, double radius) {
        GainInAlpha packing = new GainInAlpha(map);
        Passes passes =
                new GainWeightedPasses(new BoxPasses(radius), (float) packing.span(), (float) packing.stopsPerAlpha());
        return TiledRenderer.of(packing.pack(photo), passes, Light.LINEAR, photo.type())
                .run(device.engine());
    }

    @OnEveryDevice
    void eachPixelCountsByItsGainAndTheGainIsBlurredToo(TestDevice device) {
        Image photo = noise(WIDTH, HEIGHT, 3, SampleType.UINT16);
        Image levels = noise(WIDTH, HEIGHT, 1, SampleType.UINT8);
        GainMap map = new GainMap(levels, List.of(SCALE, SCALE, SCALE), 4);
        Pictures.Field gain = (x, y) -> SCALE.gain(levels.sample(x, y, 0));
        Image result = blurred(device, photo, map, 1);
        assertClose(
                GainInAlpha.photoOf(result),
                paint(
                        WIDTH,
                        HEIGHT,
                        3,
                        (x, y, channel) -> ToneCurve.SRGB.toStored(mean(
                                        x,
                                        y,
                                        (i, j) -> gain.at(i, j) * ToneCurve.SRGB.toLinear(photo.sample(i, j, channel)))
                                / mean(x, y, gain))),
                1e-4);
        GainMap found = new GainInAlpha(map).mapOf(result);
        assertThat(found.scales()).containsOnly(new GainMap.ChannelParameters(-0.5, 4, 1, 0.01, 0.02));
        assertClose(
                found.levels(),
                paint(WIDTH, HEIGHT, 1, (x, y, channel) -> (Math.log(mean(x, y, gain)) / Math.log(2) + 0.5) / 4.5),
                0.51 / 255);
    }

    @OnEveryDevice
    void whatIsNotBlurredComesBackBitForBit(TestDevice device) {
        Image photo = noise(WIDTH, HEIGHT, 3, SampleType.UINT8);
        for (double most : new double[] {-3, 0, 12}) {
            GainMap.ChannelParameters scale = new GainMap.ChannelParameters(0, most, 1, 0, 0);
            GainMap map = new GainMap(noise(19, 5, 1, SampleType.UINT8), List.of(scale, scale, scale), 1);
            assertClose(GainInAlpha.photoOf(blurred(device, photo, map, 0)), photo, 0);
        }
    }
}
