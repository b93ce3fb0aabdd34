package dev.lensfx.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.Fixtures;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

    @Test
    void aBrokenLibheifIsNotReportedAsMissing(@TempDir Path folder) throws IOException {
        String absent = folder.resolve("gone/libheif.so").toString();
        assertThatThrownBy(() -> LibHeif.load(List.of(absent))).hasMessageContaining("Install it (");
        Path broken = Files.write(folder.resolve("libheif.so"), new byte[4096]);
        assertThatThrownBy(() -> LibHeif.load(List.of(absent, broken.toString())))
                .hasMessageContainingAll("invalid ELF header", broken.toString());
    }
}
