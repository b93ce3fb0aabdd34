package dev.lensfx.internal.video;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Codes above white, and the ringing that must not be taken for them. */
class HeadroomDetectorTest {
    @ParameterizedTest
    @CsvSource({
        "235, 4, 247, false",
        "235, 8, 241, false",
        "235, 16, 244, true",
        "40, 4, 250, true",
        "40, 16, 236, false"
    })
    void ringingIsToldFromLight(int ground, int side, int code, boolean inUse) {
        HeadroomDetector detector = new HeadroomDetector();
        Image luma = Pictures.paint(
                96,
                64,
                1,
                SampleType.UINT8,
                (x, y, channel) -> (x >= 20 && x < 20 + side && y >= 12 && y < 12 + side ? code : ground) / 255.0);
        try (MatScope mats = new MatScope()) {
            detector.add(mats, mats.of(luma));
        }
        assertThat(detector.isInUse()).isEqualTo(inUse);
    }
}
