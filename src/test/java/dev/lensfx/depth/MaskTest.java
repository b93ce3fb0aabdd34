package dev.lensfx.depth;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.image.Image;
import org.junit.jupiter.api.Test;

class MaskTest {
    private static float[] radii(Mask mask) {
        return mask.radius(10).toImage().toFloats();
    }

    @Test
    void itIsDataAndNotGammaDecoded() {
        Mask mask = Mask.of(Image.of(3, 1, 1, new byte[] {0, 51, -1}));
        assertThat(radii(mask)).containsExactly(new float[] {0, 2, 10}, within(1e-5f));
        assertThat(radii(mask.inverted()))
                .containsExactly(new float[] {10, 8, 0}, within(1e-5f))
                .contains(0);
    }

    @Test
    void anyChannelServesAndACutOutUsesItsAlpha() {
        Mask mask = Mask.of(Image.of(2, 1, 4, new byte[] {-1, 0, 0, 0, 0, 0, 51, -1}));
        assertThat(radii(mask)).containsExactly(0, 10);
        assertThat(radii(mask.channel(MaskChannel.RED))).containsExactly(10, 0);
        assertThat(radii(mask.channel(MaskChannel.BLUE))).containsExactly(new float[] {0, 2}, within(1e-5f));
        assertThat(radii(mask.channel(MaskChannel.ANY))).containsExactly(10, 10);
    }

    @Test
    void classNumbersCountAsWhite() {
        assertThat(radii(Mask.of(Image.of(3, 1, 1, new byte[] {0, 1, 15})))).containsExactly(0, 10, 10);
    }

    @Test
    void itIsScaledToThePicture() {
        assertThat(radii(Mask.of(Image.of(2, 1, 1, new float[] {0, 1})).fitTo(noise(4, 1, 3))))
                .containsExactly(0, 2.5f, 7.5f, 10);
    }
}
