package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import org.junit.jupiter.api.Test;

class CustomEffectTest {
    @OnEveryDevice
    void itGetsItsPlaceItsNeighboursAndItsArguments(TestDevice target) {
        Image input = noise(37, 11, 3);
        Effect effect = CustomEffect.of("return twice(pixel(x + shift, y)) * tint + gain * (float)y / height;")
                .functions("float4 twice(float4 p) { return 2 * p; }")
                .with("shift", 3)
                .with("gain", 0.5f)
                .with("tint", 1, 0.5f, 0.25f, 1);
        Image expected = paint(
                37,
                11,
                3,
                (x, y, channel) -> 2.0 * input.sample(Math.min(x + 3, 36), y, channel) / (1 << channel) + 0.5 * y / 11);
        assertClose(target.fx().apply(input, effect), expected, 1e-6);
    }

    @OnEveryDevice
    void aMistakeComesBackWithItsLineAndTheDeviceStaysUsable(TestDevice target) {
        Image input = noise(4, 4, 3);
        Effect wrong = CustomEffect.of("float4 p = pixel(x, y);\n\nreturn p * misspelt;");
        assertThatThrownBy(() -> target.fx().apply(input, wrong))
                .isInstanceOf(LensFxException.class)
                .hasMessageContainingAll("effect:3", "misspelt");
        assertClose(target.fx().filter(input).toImage(), input, 0);
    }

    @Test
    void anArgumentsNameCannotBecomeSource() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CustomEffect.of("return 0;").with("a) { } void b(", 1));
    }
}
