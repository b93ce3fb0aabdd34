package dev.lensfx.internal.repair;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.pixels.ScalarField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class UpsamplersTest {
    @ParameterizedTest
    @CsvSource({"7, 5, 40, 33", "1, 1, 3, 2", "30, 4, 20, 9"})
    void bilinearMatchesOpenCv(int columns, int rows, int width, int height) {
        Image map = noise(columns, rows, 1);
        Image result = new ScalarField(map, width, height, null).whole();
        try (MatScope mats = new MatScope()) {
            Mat expected = mats.resize(mats.of(map), new Size(width, height), Imgproc.INTER_LINEAR);
            assertClose(result, MatScope.toImage(expected), 1e-5);
        }
    }

    @Test
    void aLargePhotosOutlineIsFoundToThePixelThoughItIsRepairedAtHalfTheSize() {
        Pictures.Field inside = (x, y) -> 900 - Math.hypot(x - 1500.3, y - 1050.7);
        Image photo =
                paint(3000, 2100, 3, SampleType.UINT8, (x, y, channel) -> inside.at(x, y) > 0 ? 0.8 : 0.1 * channel);
        Image map = paint(600, 420, 1, (x, y, channel) -> inside.at(5 * x + 2, 5 * y + 2) > -2 ? 1 : 0);

        Image field = EdgeRepair.of(map, new DisparityRange(0, 1), photo, Repair.AUTO, EdgeRepair.MapOrigin.KNOWN)
                .field()
                .whole();

        int wrong = 0;
        for (int y = 0; y < photo.height(); y++) {
            for (int x = 0; x < photo.width(); x++) {
                wrong += Math.abs(field.sample(x, y, 0) - (inside.at(x, y) > 0 ? 1 : 0)) > 0.2 ? 1 : 0;
            }
        }
        double outline = 2 * Math.PI * 900;
        assertThat(wrong / outline).as("the mean error in pixels").isLessThan(0.5);
    }

    @ParameterizedTest
    @CsvSource({"OFF, false", "AUTO, true"})
    void partsAndSamplesOfARepairedMapAreThoseOfTheWhole(Repair repair, boolean hasLayers) {
        Pictures.Field inside = (x, y) -> 200 - Math.hypot(x - 500.3, y - 350.7);
        Image photo =
                paint(1001, 703, 3, SampleType.UINT8, (x, y, channel) -> inside.at(x, y) > 0 ? 0.8 : 0.1 * channel);
        Image map = paint(
                250, 176, 1, (x, y, channel) -> 1 / (1 + Math.exp(-inside.at(4 * x + 2, 4 * y + 2) / 6)) + x / 2000.0);
        RepairedMap repaired = EdgeRepair.of(map, new DisparityRange(0, 1), photo, repair, EdgeRepair.MapOrigin.KNOWN);
        ScalarField field = repaired.field();
        Image whole = field.whole();

        assertThat(field.isEnlarged()).isTrue();
        assertThat(repaired.edges() != null).isEqualTo(hasLayers);
        assertClose(field.crop(new Region(303, 161, 698, 99)), Pictures.crop(whole, 303, 161, 698, 99), 0);
        assertClose(field.resized(77, 53), ScalarField.of(whole).resized(77, 53), 0);
        for (int x = 290; x < 310; x++) {
            assertThat(field.at(x, 350)).isEqualTo(whole.sample(x, 350, 0));
        }
    }
}
