package dev.lensfx.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Fixtures;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.opencv.MatScope;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.opencv.core.Size;

class HeifTest {
    /** A matte is such a picture too, under another name. */
    @Test
    void anAuxiliaryPictureIsFoundByItsType() throws IOException {
        Heif photo = new Heif(
                new ByteSlice(Files.readAllBytes(Fixtures.sample("samples/portrait/iphone13pro_pug.heic"))),
                ReadSettings.DEFAULT);
        try (MatScope mats = new MatScope()) {
            assertThat(photo.auxiliary(mats, "urn:com:apple:photo:2020:aux:hdrgainmap")
                            .size())
                    .isEqualTo(new Size(2016, 1512));
            assertThat(photo.auxiliary(mats, JpegPortrait.APPLE_MATTE)).isNull();
        }
    }
}
