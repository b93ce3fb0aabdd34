package dev.lensfx.cli;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lensfx.Fixtures;
import dev.lensfx.cli.CommandLineTest.Result;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Batches on the command line: layouts, sequences and second runs. */
class BatchCommandTest {
    @TempDir
    Path folder;

    /** {@code ~} stands for the test's folder. */
    private Result lensfx(String line) {
        Result result = CommandLineTest.run(Arrays.stream(line.split(" +"))
                .map(word -> word.replace("~", folder + "/"))
                .toArray(String[]::new));
        return new Result(result.status(), result.out().replace(folder + "/", ""), result.err());
    }

    private void make(String names) throws IOException {
        for (String name : names.split(" ", -1)) {
            Files.createDirectories(folder.resolve(name).getParent());
            Images.write(
                    name.contains("depth")
                            ? paint(12, 8, 1, SampleType.UINT16, (x, y, channel) -> (4000 - 400.0 * y) / 65535)
                            : noise(12, 8, 3, SampleType.UINT8),
                    folder.resolve(name));
        }
    }

    @Test
    void namedPicturesFindTheMapsInTheirOwnFolder() throws IOException {
        make("x/a.jpg x/a_depth.png x/a_mask.png x/b_depth.png y/b.jpg");
        assertThat(lensfx("dof ~x/a.jpg ~y/b.jpg --dry-run -o ~out/").out().lines())
                .containsExactly("x/a.jpg + x/a_depth.png -> out/a.jpg", "y/b.jpg -> out/b.jpg");
        for (String inputs : List.of("~x/*.jpg", "~x/a.jpg", "~x")) {
            assertThat(lensfx("dof " + inputs + " --dry-run -o ~out/").out())
                    .isEqualTo("x/a.jpg + x/a_depth.png -> out/a.jpg\n");
        }
        assertThat(lensfx("dof ~x --mask ~x --dry-run -o ~out/").out())
                .isEqualTo("x/a.jpg + x/a_mask.png -> out/a.jpg\n");
    }

    @Test
    void aMaskBesideAPhotoIsNotItsDepth() throws IOException {
        make("a.jpg a_mask.png");
        assertThat(lensfx("coc ~ --depth-model ~gone.onnx -o ~out").err())
                .contains("gone.onnx: no such file", "0 rendered, 0 already done, 1 failed");
        assertThat(lensfx("coc ~ --depth ~ -o ~out").err()).contains("for a_mask.png, use --mask");
    }

    @Test
    void aSequenceFollowsItsFirstReadableFrame() throws IOException {
        make("rgb_1.png depth_1.png rgb_2.png depth_2.png rgb_3.png depth_3.png rgb_4.png depth_4.png");
        Files.writeString(folder.resolve("rgb_1.png"), "broken");
        Files.writeString(folder.resolve("depth_2.png"), "broken");
        assertThat(lensfx("coc ~ --focus 2..3 -o ~out").err()).endsWith("2 rendered, 0 already done, 2 failed\n");
        assertThat(lensfx("coc ~ --sequence -o ~out").err()).endsWith("2 rendered, 0 already done, 2 failed\n");
        make("depth_2.png");
        assertThat(lensfx("coc ~ --sequence -o ~out").err()).endsWith("3 rendered, 0 already done, 1 failed\n");
    }

    @Test
    void aNewFrameChangesTheOthersOnlyInAFocusPull() throws IOException {
        make("in/rgb_1.png in/depth_1.png in/rgb_2.png in/depth_2.png");
        lensfx("coc ~in --sequence -o ~held");
        lensfx("coc ~in --focus 2..3 -o ~pull");
        make("in/rgb_3.png in/depth_3.png");
        assertThat(lensfx("coc ~in --sequence -o ~held").err()).endsWith("1 rendered, 2 already done, 0 failed\n");
        assertThat(lensfx("coc ~in --focus 2..3 -o ~pull").err()).endsWith("3 rendered, 0 already done, 0 failed\n");
    }

    /** Release 0.1.0 wrote these lines, which include each frame's index and do not mark the outputs. */
    @Test
    void aStoredSequenceBesideItsInputsStaysFinished() throws IOException {
        for (String name : List.of("rgb_1.pgm", "rgb_2.pgm", "depth_1.pgm", "depth_2.pgm")) {
            stamp(name, "P5 4 4 255\n0123456789abcdef", 1_000_000);
        }
        stamp("rgb_1.pfm", "x".repeat(74), 1797842603188162L);
        stamp("rgb_2.pfm", "x".repeat(74), 1797842603186021L);
        Files.writeString(
                folder.resolve(".lensfx-state"),
                "lensfx-state 1\ne48a74a0eff3ee95f64f5c65f079ecec\n6089dd7b1a134c3c30844da46f4d6e8a\n");
        assertThat(lensfx("coc ~ --sequence --format pfm -o ~").err())
                .endsWith("0 rendered, 2 already done, 0 failed\n");
    }

    private void stamp(String name, String content, long microseconds) throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(folder.resolve(name), content), FileTime.from(microseconds, TimeUnit.MICROSECONDS));
    }

    @Test
    void outputsBesideTheInputsAreNotTakenForInputs() throws IOException {
        make("a.jpg sub/b.jpg");
        String blur = "blur ~ --format png -o ~ --box ";
        assertThat(lensfx(blur + 1).err()).endsWith("2 rendered, 0 already done, 0 failed\n");
        make("c.jpg");
        assertThat(lensfx(blur + 1).err()).endsWith("1 rendered, 2 already done, 0 failed\n");
        assertThat(lensfx(blur + 2).err()).endsWith("3 rendered, 0 already done, 0 failed\n");
        make("a.png");
        byte[] edited = Files.readAllBytes(folder.resolve("a.png"));
        assertThat(lensfx(blur + 2).err())
                .contains("a.png was changed")
                .endsWith("0 rendered, 3 already done, 0 failed\n");
        make("d.jpg d.png");
        assertThat(lensfx(blur + 2).err()).endsWith("0 rendered, 3 already done, 2 failed\n");
        assertThat(folder.resolve("a.png")).hasBinaryContent(edited);
        assertThat(folder.resolve("d.png")).hasBinaryContent(edited);
    }

    @Test
    void picturesAndSummarySurviveAReportThatCannotBeWritten() throws IOException {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        make("a.jpg b.jpg");
        Result result = lensfx("blur ~ --box 1 --report /dev/full -o ~out");
        assertThat(result.err()).containsSubsequence("2 rendered, 0 already done", "the report is incomplete");
        assertThat(result.status()).isEqualTo(1);
    }

    @Test
    void onATerminalAFailureShowsAboveTheBar() throws IOException {
        Fixtures.require(Files.isExecutable(Path.of("/usr/bin/script")), "script");
        make("a.jpg a_depth.png");
        Files.writeString(folder.resolve("b.jpg"), "broken");
        String command = String.join("' '", Fixtures.java(Main.class, "coc", folder.toString(), "-o", folder + "/out"));
        assertThat(Fixtures.run(List.of("script", "-qc", "'" + command + "'", "/dev/null"), Map.of())
                        .output())
                .containsSubsequence("b.jpg: it is not a picture", "100%", "b.jpg: it is not a picture", "1 failed");
    }

    @Test
    void mattesArePairedByNameAloneOrWithDepth() throws IOException {
        make("a.jpg a_depth.png a_matte.png b.jpg b_matte.png c.jpg");
        Result listed = lensfx("dof ~ --matte ~ --dry-run -o ~out/");
        assertThat(listed.out().lines())
                .containsExactly("a.jpg + a_depth.png + a_matte.png -> out/a.jpg", "b.jpg + b_matte.png -> out/b.jpg");
        assertThat(listed.err()).contains("c.jpg: it has no matte");
        assertThat(lensfx("coc ~ --matte ~ -o ~out/").err())
                .contains("outline from a matte", "matte luma")
                .endsWith("2 rendered, 0 already done, 1 failed\n");
        Images.write(noise(24, 16, 3, SampleType.UINT8), folder.resolve("b_matte.png"));
        assertThat(lensfx("coc ~ --matte ~ -o ~out/").err()).endsWith("1 rendered, 1 already done, 1 failed\n");
        assertThat(lensfx("coc ~b.jpg --matte ~b_matte.png --focus 1 -o ~one.png")
                        .err())
                .contains("--focus needs a depth map");
        assertThat(lensfx("coc ~b.jpg --matte ~b_matte.png -o ~b_matte.png").err())
                .contains("would replace an input");
    }

    @Test
    void placeholdersNameSequencesOfPicturesMapsAndOutputs() throws IOException {
        make("in/shot_0009_l.png in/shot_0010_l.png in/shot_0011_l.png in/other_0009.png");
        make("maps/v2_depth.9.png maps/v2_depth.10.png");
        String coc = "coc ~in/shot_####_l.png --depth ~maps/v2_depth.%d.png -o ~out/radius.%03d.pfm";
        assertThat(lensfx(coc + " --dry-run").out().lines())
                .containsExactly(
                        "in/shot_0009_l.png + maps/v2_depth.9.png -> out/radius.009.pfm",
                        "in/shot_0010_l.png + maps/v2_depth.10.png -> out/radius.010.pfm");
        assertThat(lensfx(coc).err())
                .contains("shot_0011_l.png: no map has its frame number")
                .endsWith("2 rendered, 0 already done, 1 failed\n");
        assertThat(Images.read(folder.resolve("out/radius.010.pfm")).type()).isEqualTo(SampleType.FLOAT);
        make("maps/v2_depth.11.png");
        assertThat(lensfx(coc).err()).endsWith("1 rendered, 2 already done, 0 failed\n");
    }

    @Test
    void aSequenceRunsInTheOrderOfItsNumbers() throws IOException {
        make("a.0001.png a.-001.png a.0000.png a.-010.png a.10000.png");
        assertThat(lensfx("blur ~a.####.png --box 1 --dry-run -o ~b#.jpg").out().lines())
                .map(line -> line.replaceAll(".* ", ""))
                .containsExactly("b-10.jpg", "b-1.jpg", "b0.jpg", "b1.jpg", "b10000.jpg");
    }

    @Test
    void aSequenceBesideItsInputsIsNotTakenForInputs() throws IOException {
        make("a.1.png depth.1.png a.2.png depth.2.png");
        String coc = "coc ~ --depth ~depth.#.png -o ~b.##.png";
        assertThat(lensfx(coc).err()).endsWith("2 rendered, 0 already done, 0 failed\n");
        assertThat(lensfx(coc).err()).endsWith("0 rendered, 2 already done, 0 failed\n");
        assertThat(lensfx("blur ~a.#.png --box 1 -o ~a.%d.png").err()).contains("would replace an input", "2 failed");
    }

    @Test
    void oneFrameGetsItsNumberAndOtherNamesStayAsTyped() throws IOException {
        make("a.0007.png depth.7.png");
        for (String output : List.of("b.###.png", "c#.png", "d#2.png")) {
            assertThat(lensfx("coc ~a.0007.png --depth ~depth.#.png -o ~" + output)
                            .status())
                    .isZero();
        }
        assertThat(folder.toFile().list())
                .containsOnly(".lensfx-state", "a.0007.png", "depth.7.png", "b.007.png", "c#.png", "d#2.png");
    }

    @Test
    void aSequenceThatCannotBeReadOrNamedSaysWhy() throws IOException {
        make("a.0001.png b.0001.png c.png");
        assertThat(lensfx("blur ~a.###.png --box 1 -o ~out/").err())
                .contains("no pictures in", "frame 1 would be a.001.png");
        assertThat(lensfx("blur ~a.####.png --box 1 --format jpg -o ~out/#.png").err())
                .contains("names its own format");
        assertThat(lensfx("blur ~ --box 1 -o ~out/##.png").err())
                .contains("would all write 01.png", "c.png: its name has no frame number", "3 failed");
    }
}
