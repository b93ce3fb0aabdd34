package dev.lensfx.cli;

import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resuming a batch after its files were edited, copied or damaged. */
class ResumeTest {
    @TempDir
    Path folder;

    /** {@code ~} stands for the test's folder. */
    private String lensfx(String line) {
        return CommandLineTest.run(Arrays.stream(line.split(" +"))
                        .map(word -> word.replace("~", folder + "/"))
                        .toArray(String[]::new))
                .err()
                .replace(folder + "/", "");
    }

    private void make(String names) throws IOException {
        for (String name : names.split(" ", -1)) {
            Files.createDirectories(folder.resolve(name).getParent());
            Images.write(
                    name.contains("depth")
                            ? paint(60, 40, 1, SampleType.UINT16, (x, y, channel) -> (4000 - 80.0 * y) / 65535)
                            : noise(60, 40, 3, SampleType.UINT8),
                    folder.resolve(name));
        }
    }

    /** What {@code cp -r} does to the times. */
    static void touchAll(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(
                        file,
                        FileTime.fromMillis(Files.getLastModifiedTime(file).toMillis() + 5000));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"png", "jpg", "tif", "webp", "bmp", "ppm", "pfm", "hdr", "exr"})
    void aRetouchedOutputIsKeptAndOneThatIsLostIsRenderedAgain(String format) throws IOException {
        make("in/retouched.png in/missing.png in/empty.png in/zeros.png in/stub.png in/half.png in/nearly.png");
        String blur = "blur ~in -o ~out --format " + format + " --box ";
        lensfx(blur + 1);
        Function<String, Path> output = name -> folder.resolve("out/" + name + "." + format);
        byte[] whole = Files.readAllBytes(output.apply("half"));
        // Smaller than the output, as one that was cut short is.
        Images.write(noise(20, 10, 3, SampleType.UINT8), output.apply("retouched"));
        byte[] retouched = Files.readAllBytes(output.apply("retouched"));
        Files.delete(output.apply("missing"));
        Files.write(output.apply("empty"), new byte[0]);
        Files.write(output.apply("zeros"), new byte[whole.length]);
        Files.write(output.apply("stub"), Arrays.copyOf(whole, 30));
        Files.write(output.apply("half"), Arrays.copyOf(whole, whole.length / 2));
        // A TIFF that lacks only the end of its last tag still decodes whole, and is kept.
        Files.write(output.apply("nearly"), Arrays.copyOf(whole, whole.length - (format.equals("tif") ? 100 : 1)));

        assertThat(lensfx(blur + 1))
                .contains("out/retouched." + format + " was changed", "--force")
                .endsWith("6 rendered, 1 already done, 0 failed\n");
        assertThat(output.apply("half")).hasBinaryContent(whole);
        assertThat(lensfx(blur + 2)).contains("was changed").endsWith("6 rendered, 1 already done, 0 failed\n");
        assertThat(output.apply("retouched")).hasBinaryContent(retouched);
        assertThat(lensfx(blur + "1 --force")).endsWith("7 rendered, 0 already done, 0 failed\n");
        assertThat(output.apply("retouched")).hasBinaryContent(whole);
    }

    @Test
    void anEditThatLensfxCannotReadIsKeptToo() throws IOException {
        make("in/a.png in/b.png");
        lensfx("blur ~in --box 1 -o ~out");
        Files.writeString(folder.resolve("out/a.png"), "8BPS" + "layers ".repeat(50));
        assertThat(lensfx("blur ~in --box 1 -o ~out")).contains("a.png was changed", "0 rendered");
    }

    @Test
    void anOutputWrittenJustBeforeAKillIsNotTakenForAnEdit() throws IOException {
        make("in/a.png");
        lensfx("blur ~in --box 1 -o ~out");
        lensfx("blur ~in --box 2 -o ~out");
        List<String> lines = Files.readAllLines(folder.resolve("out/.lensfx-state"));
        Files.write(folder.resolve("out/.lensfx-state"), lines.subList(0, lines.size() - 1));
        assertThat(lensfx("blur ~in --box 2 -o ~out")).doesNotContain("warning").contains("1 already done");
    }

    @Test
    void equalSettingsAreEqualHoweverTheyAreSpelt() throws IOException {
        make("in/a.png in/a_depth.png");
        lensfx("coc ~in --radius 3 --focus 2 --depth-unit mm -o ~out");
        assertThat(lensfx("coc ~in/ --depth-unit=MM --focus 2.00 --radius 3.0px --quality 95 -o ~in/../out/"))
                .endsWith("0 rendered, 1 already done, 0 failed\n");
        assertThat(lensfx("coc ~in --radius 3.01 --focus 2 --depth-unit mm -o ~out"))
                .contains("1 rendered");
    }

    @Test
    void aCopyOfABatchStaysFinishedUntilAFileReallyChanges() throws IOException {
        make("old/in/rgb_1.png old/in/depth_1.png old/in/rgb_2.png old/in/depth_2.png old/shape.png");
        String dof = "dof ~AT/in --sequence --radius 3 --aperture ~AT/shape.png -o ~AT/out";
        assertThat(lensfx(dof.replace("AT", "old"))).endsWith("2 rendered, 0 already done, 0 failed\n");
        touchAll(Files.move(folder.resolve("old"), folder.resolve("new")));
        String moved = dof.replace("AT", "new");
        assertThat(lensfx(moved)).doesNotContain("warning").endsWith("0 rendered, 2 already done, 0 failed\n");
        // The new stamps are known by now.
        String state = Files.readString(folder.resolve("new/out/.lensfx-state"));
        lensfx(moved);
        assertThat(folder.resolve("new/out/.lensfx-state")).hasContent(state);

        Image other = paint(60, 40, 3, SampleType.UINT8, (x, y, channel) -> x / 60.0);
        Images.write(other, folder.resolve("new/in/rgb_2.png"));
        assertThat(lensfx(moved)).endsWith("1 rendered, 1 already done, 0 failed\n");
        Images.write(other, folder.resolve("new/in/rgb_1.png"));
        assertThat(lensfx(moved)).endsWith("2 rendered, 0 already done, 0 failed\n");
        Images.write(other, folder.resolve("new/shape.png"));
        assertThat(lensfx(moved)).endsWith("2 rendered, 0 already done, 0 failed\n");
    }

    @Test
    void outputsBesideTheirInputsAreKnownInACopy() throws IOException {
        make("a.jpg");
        lensfx("blur ~ --box 1 --format png -o ~");
        touchAll(folder);
        assertThat(lensfx("blur ~ --box 1 --format png -o ~")).endsWith("0 rendered, 1 already done, 0 failed\n");
    }

    @Test
    void eachFileThatIsLeftOutIsNamed() throws IOException {
        make("in/a.png");
        Files.writeString(folder.resolve("in/clip.MOV"), "other");
        Files.writeString(folder.resolve("in/lost.npy"), "other");
        for (String name : "c.CR3 d.jxl ._c.CR3 c.xmp notes.txt 1.nef 2.nef 3.nef 4.nef 5.nef 6.nef".split(" ", -1)) {
            Files.writeString(folder.resolve("in/" + name), "other");
        }
        assertThat(lensfx("blur ~in --box 1 -o ~out"))
                .contains("in/c.CR3", "in/d.jxl", "in/6.nef", "in/clip.MOV: a video", "in/lost.npy: named like a map")
                .contains("lensfx: passing over in/c.xmp, in/notes.txt: not a picture")
                .doesNotContain("._c")
                .endsWith("1 rendered, 0 already done, 0 failed\n");

        assertThat(lensfx("blur ~in/*.CR3 --box 1 -o ~out"))
                .contains("in/c.CR3", "no pictures")
                .doesNotContain("nef");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"~in --device abacus", "~gone.png", "~in --report ~gone/report.jsonl", "~in/b.png ~gone.png"})
    void aRefusedRunLeavesNothing(String words) throws IOException {
        make("in/a.png");
        Files.writeString(folder.resolve("in/b.png"), "broken");
        assertThat(lensfx("blur " + words + " --box 1 -o ~out/")).contains("lensfx: ");
        assertThat(folder.resolve("out")).doesNotExist();
        lensfx("blur " + words + " --box 1 -o " + Files.createDirectory(folder.resolve("out")));
        assertThat(folder.resolve("out")).isEmptyDirectory();
    }
}
