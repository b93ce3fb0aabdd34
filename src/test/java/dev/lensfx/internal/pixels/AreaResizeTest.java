package dev.lensfx.internal.pixels;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;

import dev.lensfx.image.Image;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

class AreaResizeTest {
    @ParameterizedTest
    @CsvSource({"1024, 600, 128, 75", "1024, 600, 512, 300", "1023, 601, 100, 59", "40, 2, 40, 2"})
    void bandsGiveWhatOpenCvMakesOfTheWhole(int width, int height, int columns, int rows) {
        Image picture = noise(width, height, 3);
        try (MatScope mats = new MatScope()) {
            Size size = new Size(columns, rows);
            List<Mat> reduced = AreaResize.of(mats, picture, size, (own, band) -> List.of(band, own.channel(band, 1)));

            Mat whole = mats.resize(mats.of(picture), size, Imgproc.INTER_AREA);
            assertClose(MatScope.toImage(reduced.get(0)), MatScope.toImage(whole), 1e-6);
            assertClose(MatScope.toImage(reduced.get(1)), MatScope.toImage(mats.channel(whole, 1)), 1e-6);
        }
    }
}
