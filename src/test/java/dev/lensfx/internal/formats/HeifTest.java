package dev.lensfx.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.Fixtures;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.opencv.MatScope;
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
                .hasMessageContainingAll("installed but does not load", broken.toString());
        String lacking = "libde265.so.0: cannot open shared object file: No such file or directory";
        assertThat(LibHeif.whyBroken("Unable to load library 'heif':\n" + lacking, null))
                .isEqualTo(lacking);
        String onWindows = "The specified module could not be found.";
        assertThat(LibHeif.whyBroken(onWindows, folder.toString())).isNull();
        Files.createFile(folder.resolve("heif.dll"));
        assertThat(LibHeif.whyBroken(onWindows, folder.toString())).contains("DLL");
    }
}
