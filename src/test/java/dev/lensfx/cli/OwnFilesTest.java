package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.Exhaustive;
import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.system.InputFiles;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a run must not replace, and what a replaced file keeps. */
class OwnFilesTest extends VideoTestBase {
    private static final String OWN = "someone's work";

    @BeforeEach
    void makePictures() throws IOException {
        for (String name : List.of("in/a.png", "in/b.png", "one/f.0007.png", "maps/a.png", "maps/b.png")) {
            Files.createDirectories(folder.resolve(name).getParent());
            Images.write(
                    Pictures.noise(24, 16, name.startsWith("maps") ? 1 : 3, SampleType.UINT8), folder.resolve(name));
        }
        Files.createDirectory(folder.resolve("out"));
    }

    @ParameterizedTest
    @CsvSource({
        "~in -o ~out, out/a.png",
        "~in/*.png --format jpg -o ~in, in/a.jpg",
        "~in/a.png ~in/b.png -o ~out, out/a.png",
        "~in/a.png --format jpg -o ~in, in/a.jpg",
        "~one/f.####.png -o ~out/g.####.png, out/g.0007.png",
        "~one/f.0007.png -o ~out/g.####.png, out/g.0007.png"
    })
    void aFileThatLensfxHasNotWrittenNeedsForce(String files, String name) throws IOException {
        Path own = Files.writeString(folder.resolve(name), OWN);
        for (int run = 0; run < 2; run++) {
            CommandLineTest.Result refused = lensfx("blur --box 1 " + files);
            assertThat(refused.status()).isEqualTo(Console.FAILED);
            assertThat(refused.err()).contains(own + " exists", "--force");
            assertThat(own).hasContent(OWN);
        }
        succeed("blur --box 1 --force " + files);
        byte[] first = Files.readAllBytes(own);
        succeed("blur --box 3 " + files);
        assertThat(Files.readAllBytes(own)).isNotEqualTo(first);
    }

    @Test
    void aVideoInAFolderIsReplacedOnlyWhileItIsAsLensfxWroteIt() throws IOException {
        ffmpeg(PATTERN + " " + H264 + " clip.mp4");
        succeed("blur ~clip.mp4 --box 1 -o ~out");
        succeed("blur ~clip.mp4 --box 2 -o ~out");
        Path own = Files.writeString(folder.resolve("out/clip.mp4"), OWN);
        assertThat(lensfx("blur ~clip.mp4 --box 1 -o ~out").err()).contains("--force");
        assertThat(own).hasContent(OWN);
        succeed("blur ~clip.mp4 --box 1 --force -o ~out");
    }

    @Test
    void aReportReplacesOnlyAReport() throws IOException {
        Path own = Files.writeString(folder.resolve("notes.json"), "{\"version\":1,\"title\":\"mine\"}");
        assertThat(lensfx("blur ~in --box 1 --force --report ~notes.json -o ~out")
                        .err())
                .contains("is not a report");
        assertThat(own).content().contains("mine");
        succeed("blur ~in --box 1 --report ~report.jsonl -o ~out");
        succeed("blur ~in --box 1 --report ~report.jsonl -o ~out");
        assertThat(Files.readAllLines(folder.resolve("report.jsonl"))).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"in/a.png, x.jpg, rw-------", "in/a.png, x.png, r--r-----", "clip.mp4, x.mp4, rw-rw----"})
    void aReplacedFileKeepsItsMode(String input, String output, String mode) throws IOException {
        ffmpeg(PATTERN + " " + H264 + " clip.mp4");
        Path old = Files.setPosixFilePermissions(
                Files.writeString(folder.resolve(output), OWN), PosixFilePermissions.fromString(mode));
        succeed("blur ~" + input + " --box 1 -o ~" + output);
        assertThat(Files.size(old)).isGreaterThan(OWN.length());
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(old)))
                .isEqualTo(mode);
    }

    @ParameterizedTest
    @CsvSource({
        "~in --depth ~maps/a.png ~maps/b.png, 2",
        "~in/a.png ~in/b.png --matte ~maps/a.png ~maps/b.png, 2",
        "--mask ~maps/a.png ~maps/b.png ~in/a.png ~in/b.png, 2",
        "--mask ~maps/a.png ~in/a.png ~in/b.png, 0",
        "--depth ~maps ~in, 0",
        "~in --depth ~maps/*.png, 0"
    })
    void aPatternThatTheShellHasExpandedIsRefused(String files, int status) {
        CommandLineTest.Result result = lensfx("dof " + files + " --dry-run -o ~out");
        assertThat(result.status()).as(result.err()).isEqualTo(status);
        assertThat(result.err().contains("in quotes")).isEqualTo(status != 0);
    }

    @Test
    void namesThatAreNotUtf8FailOneByOne() {
        Fixtures.run(
                List.of("bash", "-c", "cp a.png $'caf\\xe9.png'; cp a.png $'caf\\xe8.png'"),
                Map.of(),
                folder.resolve("in"));
        assertThat(lensfx("blur ~in --box 1 -o ~out").err())
                .contains("caf%E9.png", "caf%E8.png", "rename")
                .endsWith("2 rendered, 0 already done, 2 failed\n");
    }

    @Test
    void threeDotsAreNoFocusPull() {
        assertThat(lensfx("dof ~in --depth ~maps --focus 1...8 -o ~out").err()).contains("two dots");
    }

    @Test
    @Exhaustive
    void standardInputIsRefusedAtTheLimit() throws IOException {
        try (InputStream endless = Files.newInputStream(Path.of("/dev/zero"))) {
            assertThatThrownBy(() -> InputFiles.spool(endless, "standard input", folder.resolve("copy")))
                    .hasMessageContaining("2 GB");
        }
        assertThat(Files.size(folder.resolve("copy"))).isLessThan(1L << 31);
    }
}
