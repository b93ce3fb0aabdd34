package dev.lensfx.job;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.io.SyntheticPhotos;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a renderer's EXR says of its colours, its layers and its light. */
class ExrRenderTest {
    private static final Path FORMATS = Path.of("testdata/formats");
    private static final Job UNCHANGED = Job.blur().with(Option.SIGMA, Length.pixels(0));

    @TempDir
    Path folder;

    private Summary run(Job job, Path input, String output) {
        return job.run(input, folder.resolve(output), TestDevice.fastest());
    }

    private void assertRed(Path file) {
        for (String output : List.of("out.pfm", "out.png")) {
            Image shown = Images.read(run(UNCHANGED, file, output).output());
            assertThat(new float[] {shown.sample(0, 0, 0), shown.sample(0, 0, 1), shown.sample(0, 0, 2)})
                    .containsExactly(new float[] {1, 0, 0}, within(0.01f));
        }
    }

    /** sRGB's red in ACEScg, under this name. */
    private Path named(String id) throws IOException {
        Image red = Image.of(1, 1, 3, new float[] {0.6131f, 0.0702f, 0.0206f});
        return Files.write(folder.resolve("named.exr"), SyntheticPhotos.exr(red, "colorInteropID", id));
    }

    @Test
    void chromaticitiesAreHonouredAndKept() {
        Path file = FORMATS.resolve("acescg-red.exr");
        Path again = run(UNCHANGED, file, "again.exr").output();
        assertRed(file);
        assertRed(again);
        assertClose(Images.read(again), Images.read(file), 0);
    }

    @Test
    void anInteropIdIsHonouredAndKept() throws IOException {
        Path again = run(UNCHANGED, named("lin_ap1_scene"), "again.exr").output();
        assertRed(again);
        assertThat(Files.readString(again, StandardCharsets.ISO_8859_1)).contains("colorInteropID", "lin_ap1_scene");
        assertThat(run(UNCHANGED, named("studio:odd"), "out.png").warnings())
                .singleElement()
                .asString()
                .contains("studio:odd");
    }

    @ParameterizedTest
    @ValueSource(strings = {"waves-dwaa.exr", "waves-dwab-tiles.exr"})
    void aDwaFileGivesAnyOfItsLayers(String name) {
        Path file = FORMATS.resolve(name);
        assertClose(Images.read(file), paint(72, 40, 3, (x, y, channel) -> wave(1, x, y, channel)), 0.02);
        List<String> layers = List.of("AO", "Combined", "Emit");
        for (String layer : layers) {
            DepthMap green = DepthMaps.read(file, ReadOptions.DEFAULT.depthChannel(layer + ".G"));
            assertClose(
                    green.toImage(), paint(72, 40, 1, (x, y, channel) -> wave(layers.indexOf(layer), x, y, 1)), 0.02);
        }
        assertClose(DepthMaps.read(file).toImage(), paint(72, 40, 1, (x, y, channel) -> 1 + x / 8.0), 0);
    }

    /** With each of these bytes changed, OpenEXR returns pixels from memory that it has never written. */
    @ParameterizedTest
    @CsvSource({
        "layers-dwaa.exr, 704, 0, damaged",
        "passes-dwaa.exr, 359, 236, damaged",
        "passes-dwaa.exr, 1561, 0, damaged",
        "passes-dwaa.exr, 38, 2, subsampled",
        "stereo.exr, 1692, 63, damaged",
        "waves-dwab-tiles.exr, 394, 0, damaged"
    })
    void aChunkThatLacksSamplesIsRefused(String name, int offset, int value, String cause) throws IOException {
        byte[] file = Files.readAllBytes(FORMATS.resolve(name));
        file[offset] = (byte) value;
        assertThatThrownBy(() -> Images.read(file)).hasMessageContaining(cause);
    }

    @Test
    void aNewerCompressionIsNamed() throws IOException {
        byte[] file = Files.readAllBytes(FORMATS.resolve("flame.exr"));
        String attribute = "compression\0compression\0\1\0\0\0";
        file[new String(file, StandardCharsets.ISO_8859_1).indexOf(attribute) + attribute.length()] = 10;
        assertThatThrownBy(() -> Images.read(file)).hasMessageContainingAll("HTJ2K", "ZIP");
    }

    private static double wave(int layer, int x, int y, int channel) {
        return 0.5 + 0.1 * layer + 0.3 * Math.sin((x * (layer + 1) + y * (channel + 1)) / 16.0);
    }

    @Test
    void lightWithoutAlphaIsKept() {
        Path flame = FORMATS.resolve("flame.exr");
        Images.write(paint(8, 8, 1, SampleType.UINT8, (x, y, channel) -> 1), folder.resolve("all.png"));
        List<Job> jobs = new ArrayList<>(List.of(Job.blur().with(Option.SIGMA, Length.pixels(2))));
        for (BlurMethod method : BlurMethod.values()) {
            jobs.add(Job.dof()
                    .with(Option.MASK, folder.resolve("all.png"))
                    .with(Option.RADIUS, Length.pixels(4))
                    .with(Option.METHOD, method));
        }
        jobs.add(jobs.get(1).with(Option.GRAIN, 3));
        for (Job job : jobs) {
            // Without an alpha, the sum is what a compositor adds to its background.
            Path blurred = run(job, flame, "out.exr").output();
            float[] light =
                    Images.read(run(UNCHANGED, blurred, "flat.pfm").output()).toFloats();
            double red = 0;
            for (int at = 0; at < light.length; at += 3) {
                red += light[at];
            }
            if (job.toString().contains("mix")) {
                // Its dilation adds light.
                assertThat(red).isBetween(1024.0, 3072.0);
            } else {
                assertThat(red).as("%s", job).isCloseTo(1024, withinPercentage(2));
            }
        }
        assertThat(run(UNCHANGED, flame, "out.png").warnings())
                .singleElement()
                .asString()
                .contains("alpha is 0", "EXR");
    }
}
