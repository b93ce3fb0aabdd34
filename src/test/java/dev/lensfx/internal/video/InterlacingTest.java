package dev.lensfx.internal.video;

import static dev.lensfx.Pictures.noise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterlacingTest {
    @ParameterizedTest
    @CsvSource({"UINT8, 3, 6, 0", "UINT8, 4, 7, 1", "UINT16, 3, 7, 0", "UINT16, 4, 6, 1"})
    void aFieldKeepsItsRowsAndHasTheirRoundedMeansBetween(SampleType type, int channels, int height, int parity) {
        Image frame = noise(70, height, channels, type);
        Image whole = Interlacing.bob(frame, parity);
        for (int y = 0; y < height; y++) {
            int above = y % 2 == parity ? y : Math.abs(y - 1);
            int below = y % 2 == parity ? y : y + 1 < height ? y + 1 : y - 1;
            for (int at = 0; at < frame.width() * channels; at++) {
                assertThat(code(whole, at, y)).isEqualTo((code(frame, at, above) + code(frame, at, below) + 1) / 2);
            }
        }
    }

    private static long code(Image frame, int at, int y) {
        return Math.round(frame.sample(at / frame.channels(), y, at % frame.channels())
                * frame.type().white());
    }
}
