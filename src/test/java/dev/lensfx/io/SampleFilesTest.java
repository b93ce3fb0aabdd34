package dev.lensfx.io;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.psnr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.Fixtures;
import dev.lensfx.image.Image;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public files as people have them. */
class SampleFilesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rgbd/motorcycle_disp.npz        | near-white, 59.9 to 7.19, 7.3 % holes filled
            rgbd/aloe_disp.png              | near-white, .* to 0.1[67].*, 3.5 % holes filled
            rgbd/tum_depth.png              | distance in units of 0.0002 m, 1.46 m to 9.33 m, 19 % holes filled
            rgbd/redwood_depth.png          | distance in mm, 0.955 m to 2.7 m, 13 % holes filled
            rgbd/bokehme13_disp.png         | near-white, 1 to 0
            rgbd/moon_midas.npy             | near-white, 1.39 to -0.517
            rgbd/monodepth2_disp.npy        | near-white, 1.01 to 0.04.*
            rgbd/monodepth2_disp_magma.jpeg | near-white, 1 to 0
            rgbd/depthy_tunnel_depth.jpg    | near-black, 0 to 0.99.
            portrait/gdepth_table.jpg       | distance without a unit, 14.9 to .*
            portrait/iphoneX_vase.jpg       | near-white, 1 to 0
            portrait/iphone13pro_pug.heic   | near-white, 1 to .*
            exr/blender_viewlayer.exr       | distance in m, 9.55 m to infinity
            exr/beachball_singlepart.exr    | distance in m, 9 m to infinity
            """)
    void eachDepthMapIsReadAsItsSourceMeansIt(String name, String reading) {
        assertThat(DepthMaps.read(Fixtures.sample("samples/" + name)).describe())
                .matches(reading);
    }

    @Test
    void everyPngMatchesTheJdksDecoder() throws IOException {
        try (Stream<Path> files = Files.list(Fixtures.sample("samples/formats/pngsuite"))) {
            // The JDK compares a grey level of under 8 bits with tRNS after scaling it.
            for (Path file : files.filter(png -> !png.endsWith("tbbn0g04.png")).toList()) {
                Image ours = Images.read(file);
                Image theirs = AwtBridge.toImage(ImageIO.read(file.toFile()));
                assertClose(
                        paint(
                                32,
                                32,
                                theirs.channels(),
                                (x, y, channel) -> ours.sample(x, y, Math.min(channel, ours.channels() - 1))),
                        theirs,
                        0);
            }
        }
        assertThat(Images.read(Fixtures.sample("samples/formats/pngsuite/tbbn0g04.png"))
                        .sample(0, 0, 3))
                .isZero();
    }

    @Test
    void everyOrientationShowsTheSameLandscape() {
        Image upright = Images.read(Fixtures.sample("samples/formats/orientation/Landscape_1.jpg"));
        for (int tag : new int[] {3, 5, 6, 8}) {
            assertThat(psnr(
                            Images.read(Fixtures.sample("samples/formats/orientation/Landscape_" + tag + ".jpg")),
                            upright))
                    .isGreaterThan(22);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "exr/window_t05.exr, 340x260 RGB",
        "exr/window_t07.exr, 481x371 RGB",
        "exr/window_t08.exr, 501x401 RGB",
        "exr/Garden.exr, 874x493 grey",
        "exr/GoldenGate.exr, 1262x860 RGB",
        "exr/image1.hdr, 128x85 RGB",
        "formats/rgba16_premultiplied.tiff, 100x40 RGBA uint16",
        "formats/alpha_lossy.webp, 200x150 RGBA",
        "formats/pal8rle.bmp, 127x64 RGB",
        "formats/hopper_8bit_plain.pgm, 128x128 grey",
        "formats/grey32f.tif, 128x128 grey float"
    })
    void picturesHaveTheirSizeAndType(String name, String description) {
        assertThat(Images.read(Fixtures.sample("samples/" + name)).toString()).contains(description);
    }

    @Test
    void aDeepExrSaysHowToFlattenIt() {
        Path deep = Fixtures.sample("samples/exr/trunks_deep.exr");
        assertThatThrownBy(() -> Images.read(deep)).hasMessageContainingAll("deep", "flatten");
    }
}
