package dev.lensfx.job;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.ReadOptions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A stereo render with passes, in one part and in many. Its picture is chequers plus a glint. A bar at 1 m covers the
 * columns 4 to 15 for the left eye and 16 to 27 for the right, and the rest is at 10 m.
 */
class ExrLayersTest {
    private static final Job DOF =
            Job.dof().with("focus", "1").with("radius", "4").with("bits", "32");

    @TempDir
    Path folder;

    private Path run(Job job, String name) {
        return job.run(Path.of("testdata/formats", name), folder.resolve("out.exr"), TestDevice.fastest())
                .output();
    }

    private static Image channel(Path file, String name) {
        return DepthMaps.read(file, ReadOptions.DEFAULT.depthChannel(name)).toImage();
    }

    private static double contrast(Path file, String name, int x) {
        Image values = channel(file, name);
        return Math.abs(values.sample(x, 5, 0) - values.sample(x + 1, 5, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"stereo.exr", "stereo-parts.exr"})
    void eachEyeIsBlurredByItsOwnDepthAndPassesStay(String name) {
        Path out = run(DOF, name);
        assertThat(List.of(
                        contrast(out, "Combined.left.G", 9),
                        contrast(out, "Combined.right.G", 21),
                        contrast(out, "Diffuse.left.G", 40)))
                .allMatch(sharp -> sharp > 0.49);
        assertThat(List.of(contrast(out, "Combined.left.G", 21), contrast(out, "Combined.right.G", 9)))
                .allMatch(blurred -> blurred < 0.05);
        assertThat(contrast(run(Job.blur().with("sigma", "2"), name), "Combined.right.G", 21))
                .isLessThan(0.05);
    }

    @ParameterizedTest
    @CsvSource({
        "stereo.exr, blades, 6",
        "stereo-parts.exr, fringe, 0.5",
        "stereo.exr, lens, biotar",
        "stereo.exr, method, diffusion"
    })
    void passesStillAddUpAndDataStays(String name, String option, String value) {
        Path out = run(DOF.with(Option.LAYERS, "all").with(option, value), name);
        for (String view : List.of(".left.", ".right.")) {
            Image diffuse = channel(out, "Diffuse" + view + "R");
            Image glossy = channel(out, "Glossy" + view + "R");
            assertClose(
                    channel(out, "Combined" + view + "R"),
                    paint(48, 32, 1, (x, y, unused) -> diffuse.sample(x, y, 0) + glossy.sample(x, y, 0)),
                    1e-4);
            assertThat(glossy.sample(39, 15, 0)).isBetween(0.1f, 8f);
            assertThat(contrast(out, "Matte" + view + "Y", 40)).isLessThan(0.2);
            for (String data : List.of("Depth" + view + "Z", "Normal" + view + "Y", "CryptoObject00" + view + "R")) {
                assertClose(channel(out, data), channel(Path.of("testdata/formats", name), data), 0);
            }
        }
    }

    @Test
    void passesCanBeNamed() {
        Path out = run(DOF.with(Option.LAYERS, " diffuse, Normal"), "stereo.exr");
        assertThat(contrast(out, "Diffuse.right.G", 40) + contrast(out, "Normal.right.X", 40))
                .isLessThan(0.1);
        assertThat(contrast(out, "Matte.right.Y", 40)).isEqualTo(1);
        assertThatThrownBy(() -> run(DOF.with(Option.LAYERS, "Emit"), "stereo.exr"))
                .hasMessageContainingAll("no layer Emit", "Glossy");
    }
}
