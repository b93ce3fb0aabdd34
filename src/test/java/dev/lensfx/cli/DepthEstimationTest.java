package dev.lensfx.cli;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.TinyModel;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import dev.lensfx.job.Job;
import dev.lensfx.job.Length;
import dev.lensfx.job.Option;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When depth is estimated, with a network for which red is near. */
class DepthEstimationTest {
    @TempDir
    Path folder;

    /** {@code ~} stands for the test's folder. */
    private String lensfx(String line) {
        return CommandLineTest.run(Arrays.stream(line.split(" +"))
                        .map(word -> word.replace("~", folder + "/"))
                        .toArray(String[]::new))
                .err();
    }

    @BeforeEach
    void makeInputs() throws IOException {
        TinyModel.channel(folder.resolve("red.onnx"), 0);
        Files.createDirectory(folder.resolve("in"));
        Image photo = paint(
                120,
                90,
                3,
                SampleType.UINT8,
                (x, y, channel) -> channel == 0 ? (Math.hypot(x - 60, y - 45) < 25 ? 0.9 : 0.1) : (x + y) % 2 * 0.2);
        Images.write(photo, folder.resolve("in/a.png"));
        Images.write(photo, folder.resolve("in/b.png"));
        Images.write(
                paint(120, 90, 1, SampleType.UINT16, (x, y, channel) -> (4000 - 30.0 * y) / 65535),
                folder.resolve("in/b_depth.png"));
    }

    @Test
    void aPlainPhotoKeepsItsSubjectFromTheCommandLineAndFromJava() {
        assertThat(lensfx("dof ~in/a.png --depth-model ~red.onnx --radius 6 -o ~out.png"))
                .contains("depth estimated, near-white");
        Image output = Images.read(folder.resolve("out.png"));
        assertClose(crop(output, 50, 35, 20, 20), crop(Images.read(folder.resolve("in/a.png")), 50, 35, 20, 20), 0);
        assertThat(output.sample(10, 10, 1)).isCloseTo(output.sample(11, 10, 1), within(0.01f));
        Job job = Job.dof().with(Option.DEPTH_MODEL, folder.resolve("red.onnx")).with(Option.RADIUS, Length.pixels(6));
        assertClose(job.render(folder.resolve("in/a.png"), TestDevice.fastest()), output, 0);
    }

    @Test
    void onlyWhatHasNoOtherDepthIsEstimatedUnlessThatIsForced() {
        String coc = "coc --depth-model ~red.onnx ";
        assertThat(lensfx(coc + "~in/b.png -o ~out.png")).contains("depth distance in mm");
        assertThat(lensfx(coc + Fixtures.CHESS_EXR + " -o ~out.png")).contains("depth distance in m");
        assertThat(lensfx(coc + Fixtures.CHESS_EXR + " --depth estimate -o ~out.png"))
                .contains("depth estimated");
        assertThat(lensfx(coc + "~in -o ~out/"))
                .contains("a.png: depth estimated", "b.png: depth distance", "2 rendered");
        assertThat(lensfx(coc + "~in --depth estimate -o ~out/")).contains("b.png: depth estimated", "2 rendered");
        assertThat(lensfx(coc + "~in --depth estimate -o ~out/")).contains("2 already done");
        assertThat(lensfx("coc ~in --depth ~in -o ~out/")).contains("a.png: no map fits its name");
        assertThat(lensfx(coc + "~in/a.png --depth ~in/b_depth.png -o ~out.png"))
                .contains("--depth-model is for estimating");
    }

    @Test
    void aSavedEstimateIsFoundBesideItsPhoto() {
        assertThat(lensfx("depth ~in/a.png --depth-model ~red.onnx -o ~in/a_depth.png"))
                .contains("estimated");
        assertThat(lensfx("coc ~in/a.png --radius 6 -o ~out.pfm")).contains("depth near-white");
        Image radii = Images.read(folder.resolve("out.pfm"));
        assertThat(new float[] {radii.sample(60, 45, 0), radii.sample(5, 5, 0)})
                .containsExactly(new float[] {0, 6}, within(0.6f));
    }

    private Fixtures.Finished inOwnProcess(boolean withRuntime, String photo) {
        List<String> command = Fixtures.java(Main.class, "coc", folder + "/in/" + photo, "-o", folder + "/out.png");
        command.set(
                2,
                Arrays.stream(command.get(2).split(File.pathSeparator))
                        .filter(jar -> withRuntime || !jar.contains("onnxruntime"))
                        .collect(Collectors.joining(File.pathSeparator)));
        return Fixtures.run(
                command,
                Map.of("HF_HUB_OFFLINE", "1", "XDG_CACHE_HOME", folder + "/cache", "HF_HUB_CACHE", folder + "/hub"));
    }

    @Test
    void withoutTheModelOrTheRuntimeItSaysWhatToDoAndAMapStillWorks() {
        Fixtures.Finished offline = inOwnProcess(true, "a.png");
        assertThat(offline.output())
                .contains(" as " + folder + "/cache/lensfx/models/", "--depth.")
                .hasLineCount(1);
        assertThat(offline.status()).isEqualTo(1);
        assertThat(inOwnProcess(false, "a.png").output())
                .contains("needs ONNX Runtime", "--depth")
                .hasLineCount(1);
        assertThat(inOwnProcess(false, "b.png").status()).isZero();
    }
}
