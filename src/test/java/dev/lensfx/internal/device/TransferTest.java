package dev.lensfx.internal.device;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Pictures;
import dev.lensfx.effect.CustomEffect;
import dev.lensfx.effect.DiffusionBlur;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.Light;
import dev.lensfx.effect.OnEveryDevice;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.List;
import org.junit.jupiter.api.Test;

class TransferTest {
    @OnEveryDevice
    void sharpPixelsComeBackBitForBit(TestDevice target) {
        BlurMap blur = radii(83, 50, (x, y) -> x < 70 ? 0 : 4);
        for (SampleType type : SampleType.values()) {
            for (int channels : new int[] {1, 3, 4}) {
                Image input = noise(83, 50, channels, type);
                Image output = target.fx().apply(input, DiffusionBlur.of(blur));
                assertThat(crop(output, 0, 0, 70, 50).toFloats())
                        .as("%s", input)
                        .isEqualTo(crop(Pictures.withoutHiddenColour(input), 0, 0, 70, 50)
                                .toFloats());
                assertThat(difference(output, input)).isGreaterThan(0.1);
            }
        }
    }

    @OnEveryDevice
    void everyLevelFollowsTheSrgbCurve(TestDevice target) {
        for (SampleType type : List.of(SampleType.UINT8, SampleType.UINT16)) {
            int side = type == SampleType.UINT8 ? 16 : 256;
            Image levels = paint(side, side, 3, type, (x, y, channel) -> (double) (y * side + x) / type.white());
            Image linear = paint(side, side, 3, (x, y, channel) -> {
                double stored = levels.sample(x, y, channel);
                return stored <= 0.04045 ? stored / 12.92 : Math.pow((stored + 0.055) / 1.055, 2.4);
            });
            assertClose(target.fx().filter(levels).toImage(SampleType.FLOAT), linear, 1e-6);
            assertClose(target.fx().filter(linear).toImage(type), levels, 0);
        }
    }

    @OnEveryDevice
    void aChainChangesLightBetweenItsSteps(TestDevice target) {
        Image grey = paint(5, 3, 3, SampleType.UINT8, (x, y, channel) -> 200 / 255.0);
        Effect half = CustomEffect.of("return pixel(x, y) * 0.5f;");
        Image result = target.fx()
                .filter(grey)
                .then(half)
                .light(Light.LINEAR)
                .then(half)
                .light(Light.STORED)
                .then(half)
                .toImage();
        // 200 halves to 100, whose light halves to that of 71.4, which halves to 36.
        assertThat(255 * result.sample(2, 1, 0)).isCloseTo(36, within(0.01f));
    }

    @Test
    void floatsAreClippedAtBothEndsOfAnIntegerType() {
        Image floats = Image.of(3, 1, 1, new float[] {-2, 0.2159f, 900});
        assertThat(TestDevice.fastest().filter(floats).toImage(SampleType.UINT8).toFloats())
                .containsExactly(0, 128 / 255f, 1);
    }
}
