package dev.lensfx.internal.lens;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LevelBandTest {
    private static final int WIDTH = 2700;
    private static final int HEIGHT = 275;

    private static List<LevelBand> bandsOf(int width, int height) {
        Region all = new Region(0, 0, width, height);
        return LevelBand.covering(new Workspace(TestDevice.POCL_VECTOR.engine(), all, all, false));
    }

    @Test
    void bandsCoverEveryRowOnceAndStartAtATile() {
        for (int height = 1; height < 1200; height += 37) {
            int next = 0;
            for (LevelBand band : bandsOf(1920, height)) {
                assertThat(band.top()).isEqualTo(next);
                assertThat(band.top() % LensTiles.TILE_HEIGHT).isZero();
                next += band.rows();
            }
            assertThat(next).isEqualTo(height);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0.5, 0", "0, 0.7"})
    void bandsGiveThePixelsOfTheWholeLevel(double fringe, double catEye) {
        assertThat(bandsOf(WIDTH, HEIGHT)).hasSize(3);
        assertThat(bandsOf(700, HEIGHT)).hasSize(1);
        Image input = paint(
                WIDTH,
                HEIGHT,
                3,
                (x, y, channel) -> x % 157 == 40 && y % 47 == 0 ? 6 : 0.1 * ((x / 5 + y / 3 + channel) % 4));
        // A floor behind sharp posts, so that each band has slices of its own.
        LensBlur lens = LensBlur.of(radii(WIDTH, HEIGHT, (x, y) -> x % 211 < 40 ? 0 : 20 - 36.0 * y / HEIGHT))
                .fringe(fringe)
                .catEye(catEye);

        // These limits cut the picture into tiles of less than 700 pixels across, which need only one band.
        try (LensFx small = TestDevice.POCL_VECTOR.open(8192, 11 << 20)) {
            assertClose(TestDevice.POCL_VECTOR.fx().apply(input, lens), small.apply(input, lens), 1e-5);
        }
    }
}
