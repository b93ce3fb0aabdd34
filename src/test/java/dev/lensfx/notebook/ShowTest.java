package dev.lensfx.notebook;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.AwtBridge;
import java.awt.image.BufferedImage;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShowTest {
    @Test
    void aFloatPictureIsEncodedAndFitsThePage() {
        BufferedImage shown = Show.toFit(paint(1920, 40, 3, (x, y, channel) -> 0.2159));
        assertThat(List.of(shown.getWidth(), shown.getHeight(), shown.getRGB(5, 5)))
                .containsExactly(960, 20, 0xff808080);
    }

    @Test
    void aBlurMapIsOrangeInFrontAndBlueBehindAsItsScaleShows() {
        Image shown = AwtBridge.toImage(Show.toFit(radii(64, 32, (x, y) -> x - 32)));
        for (int y : new int[] {100, 332}) {
            assertThat(shown.sample(2, y, 0)).isGreaterThan(2 * shown.sample(2, y, 2));
            assertThat(shown.sample(637, y, 2)).isGreaterThan(2 * shown.sample(637, y, 0));
        }
    }

    @Test
    void aCropStaysInsideThePicture() {
        Image picture = noise(20, 10, 4, SampleType.UINT16);
        assertClose(Show.crop(picture, 19, 4, 6, 4), crop(picture, 14, 2, 6, 4), 0);
    }
}
