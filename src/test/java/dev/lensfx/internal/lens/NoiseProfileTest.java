package dev.lensfx.internal.lens;

import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NoiseProfileTest {
    @Test
    void foliageIsNotTakenForNoise() {
        Random random = new Random(1);
        Image photo = paint(
                640,
                480,
                1,
                SampleType.UINT8,
                (x, y, channel) -> 0.4 + random.nextGaussian() * (x < 64 ? 2 : 25) / 255);
        assertThat(NoiseLevel.of(photo)).isBetween(1.5, 3.0);
    }
}
