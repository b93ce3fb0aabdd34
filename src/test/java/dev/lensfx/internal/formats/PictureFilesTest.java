package dev.lensfx.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PictureFilesTest {
    @ParameterizedTest
    @CsvSource({
        "formats/portrait.jpg, true",
        "chess.jpg, false",
        "formats/gradient.heic, false",
        "chess-depth.png, false",
        "README.md, false",
        "formats, false",
        "missing.jpg, false"
    })
    void theHeaderTellsOfAGainMap(String name, boolean expected) {
        assertThat(PictureFiles.hasGainMap(Path.of("testdata", name))).isEqualTo(expected);
    }
}
