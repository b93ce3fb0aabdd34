package dev.lensfx.io;

import static dev.lensfx.Pictures.noise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.awt.image.BufferedImage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AwtBridgeTest {
    @ParameterizedTest
    @CsvSource({"UINT8, 1, 10", "UINT8, 3, 5", "UINT8, 4, 6", "UINT16, 1, 11", "UINT16, 3, 0", "UINT16, 4, 0"})
    void aPictureGetsAStandardTypeWhereOneFitsAndComesBackTheSame(SampleType type, int channels, int awtType) {
        Image picture = noise(7, 5, channels, type);
        BufferedImage image = AwtBridge.toBufferedImage(picture);
        assertThat(image.getType()).isEqualTo(awtType);
        assertThat(AwtBridge.toImage(image).toFloats()).isEqualTo(picture.toFloats());
    }

    @Test
    void java2dSeesTheChannelsInTheirPlaces() {
        Image pixel = Image.of(1, 1, 4, new byte[] {1, 2, 3, 4});
        assertThat(AwtBridge.toBufferedImage(pixel).getRGB(0, 0)).isEqualTo(0x04010203);
        assertThat(AwtBridge.toBufferedImage(Image.of(1, 1, 3, new float[] {1, 0, 0}))
                        .getRGB(0, 0))
                .isEqualTo(0xffff0000);
    }
}
