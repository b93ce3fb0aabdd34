package dev.lensfx.cli;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.Fixtures;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.depth.TiltShift;
import dev.lensfx.effect.Bloom;
import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.Device;
import dev.lensfx.effect.DiffusionBlur;
import dev.lensfx.effect.Dilation;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.GaussianBlur;
import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.effect.MixBlur;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.system.Text;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The verbs as users type them. */
public class CommandLineTest {
    /** What a command did. */
    public record Result(int status, String out, String err) {}

    @TempDir
    Path folder;

    private final Image photo = noise(60, 40, 3, SampleType.UINT8);

    public static Result run(String... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                InputStream.nullInputStream(),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                words);
        return new Result(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** {@code ~} stands for the test's folder. */
    private Result lensfx(String line) {
        return run(Arrays.stream(line.split(" +"))
                .map(word -> word.replace("~", folder + "/"))
                .toArray(String[]::new));
    }

    private Image output(String line, String name) {
        Result result = lensfx(line + " -o ~" + name);
        assertThat(result.status()).as(result.err()).isZero();
        return Images.read(folder.resolve(name));
    }

    @BeforeEach
    void makeInputs() throws IOException {
        Images.write(photo, folder.resolve("a.png"));
        Images.write(
                paint(60, 40, 1, SampleType.UINT16, (x, y, channel) -> (5000 - 100.0 * y) / 65535),
                folder.resolve("z.png"));
        Images.write(paint(60, 40, 1, SampleType.UINT8, (x, y, channel) -> x < 30 ? 0 : 1), folder.resolve("m.png"));
        Files.write(folder.resolve("cut.jpg"), Arrays.copyOf(Files.readAllBytes(Fixtures.CHESS), 9000));
        Files.createFile(folder.resolve("empty.png"));
        Files.writeString(folder.resolve("text.png"), "words");
    }

    @Test
    void eachVerbDoesWhatTheLibraryDoes() {
        DepthMap depth = DepthMaps.read(folder.resolve("z.png"));
        BlurMap coc = depth.focusAt(30, 10).radius(6);
        Mask mask = Mask.of(Images.read(folder.resolve("m.png")));
        String dof = "dof ~a.png --depth ~z.png ";
        Map<String, Effect> effects = new LinkedHashMap<>();
        effects.put(dof + "--focus-at 50%,10 --radius 10%", LensBlur.of(coc));
        effects.put(
                dof + "--focus 4 --radius 6 --blades 5 --angle -20 --roundness 0.3"
                        + " --squeeze 2 --rim 0.5 --highlights 1",
                LensBlur.of(coc)
                        .blades(5)
                        .angle(-20)
                        .roundness(0.3)
                        .squeeze(2)
                        .rim(0.5)
                        .highlights(1));
        effects.put(
                dof + "--focus 4 --radius 6 --aperture ~m.png",
                LensBlur.of(coc).aperture(Images.read(folder.resolve("m.png"))));
        effects.put(
                dof + "--focus 20 --depth-unit cm --focal-length 400 --f-number 1 --sensor-width 24"
                        + " --method diffusion --steps 1",
                DiffusionBlur.of(depth.unit(0.01).focusOn(20).lens(400, 1, 24)).steps(1));
        effects.put(
                dof + "--focus-band 2,3 --near-blur 0.5 --far-blur 2 --depth-range 1,4 --radius 5",
                LensBlur.of(depth.range(1, 4)
                        .focusBetween(2, 3)
                        .nearBlur(0.5)
                        .farBlur(2)
                        .radius(5)));
        effects.put(
                dof + "--focus 2 --radius 4 --method mix --sharp-within 1 --blurred-beyond 3",
                MixBlur.of(depth.focusOn(2).mask(1, 3).radius(4)));
        effects.put(
                "dof ~a.png --band 0,50%,100%,25 --radius 4",
                LensBlur.of(TiltShift.along(photo, 0, 20, 60, 25).radius(4)).autoHighlights());
        effects.put(
                "hexagon ~a.png --mask ~m.png --invert-mask --radius 5 --brightness 0.5 --angle 9 --passes 3",
                HexagonBlur.of(mask.inverted().radius(5))
                        .brightness(0.5)
                        .angle(9)
                        .passes(3));
        effects.put(
                "bloom ~a.png --threshold 0.7 --sigma 2 --strength 3",
                Bloom.classic().threshold(0.7).sigma(2).strength(3));
        effects.put("blur ~a.png --sigma 3 --size 5", GaussianBlur.of(3).size(5));
        effects.put("blur ~a.png --box 2.5", BoxBlur.of(2.5));
        effects.put(
                "dilate ~a.png --size 2 --separation 2 --shape Diamond --min-threshold 0.8 --max-threshold 0.9",
                Dilation.of(2).separation(2).shape(Dilation.Footprint.DIAMOND).thresholds(0.8, 0.9));
        try (LensFx fx = LensFx.open()) {
            effects.forEach((line, effect) -> assertThat(difference(output(line, "out.png"), fx.apply(photo, effect)))
                    .as(line)
                    .isZero());
            assertClose(
                    output(dof + "--focus 4 --radius 6 --method hexagon --bits 16", "out.png"),
                    fx.filter(photo)
                            .light(Light.LINEAR)
                            .then(HexagonBlur.of(coc))
                            .toImage(SampleType.UINT16),
                    0);
        }
    }

    @Test
    void theStatusLineNamesTheDepthFocusAndRadius() {
        assertThat(lensfx("dof ~a.png --depth ~z.png --focus-at 3,30 -o ~out.jpg")
                        .err())
                .matches(".*out.jpg: depth distance in mm, 1.1 m to 5 m; focus 2 m at 3,30;"
                        + " radius 0.75 px; device .+; kernels \\w+\n");
        assertThat(lensfx("dof ~a.png --depth ~z.png --quiet -o ~out.jpg")).isEqualTo(new Result(0, "", ""));
        assertThat(lensfx("blur ~a.png --sigma 1 --profile -o ~out.jpg").err())
                .containsPattern("blur_both +[\\d.]+ +1\n")
                .contains("write");
    }

    @Test
    void floatsFarAboveWhiteGetAWarningWhereTheyAreClipped() {
        Images.write(paint(9, 9, 1, (x, y, channel) -> 20 + x), folder.resolve("bright.pfm"));
        assertThat(lensfx("blur ~bright.pfm --box 1 -o ~out.png").err()).contains("warning", "clipped");
        assertThat(lensfx("blur ~bright.pfm --box 1 -o ~out.pfm").err()).doesNotContain("warning");
    }

    @Test
    void cocWritesRadiiAMaskOrAPreview() {
        String coc = "coc ~a.png --depth ~z.png --focus 2 --radius 9";
        for (String name : List.of("c.pfm", "c.exr", "c.tif")) {
            assertClose(
                    output(coc, name),
                    DepthMaps.read(folder.resolve("z.png")).focusOn(2).radius(9).toImage(),
                    0);
        }
        Image mask = output(coc, "c.png");
        assertThat(List.of(mask.sample(0, 30, 0), mask.sample(0, 39, 0))).containsExactly(0f, 1f);
        Image preview = output(coc + " --preview", "p.png");
        assertClose(crop(preview, 0, 30, 60, 1), crop(photo, 0, 30, 60, 1), 0);
        assertThat(preview.sample(5, 39, 0)).isGreaterThan(preview.sample(5, 39, 2));
    }

    @Test
    void depthExtractsTheMapAndBloomWritesItsStages() {
        assertClose(
                output("depth " + Fixtures.CHESS_EXR, "d.tif"),
                DepthMaps.read(Fixtures.CHESS_EXR).toImage(),
                0);
        assertThat(output("depth " + Fixtures.CHESS_EXR, "d.png").sample(197, 108, 0))
                .isCloseTo(0.65f, within(0.02f));
        Image result = output("bloom ~a.png --stages ~sheet.png", "out.png");
        Image sheet = Images.read(folder.resolve("sheet.png"));
        assertThat(sheet.sample(5, 40, 1)).isEqualTo(photo.sample(0, 0, 1));
        assertThat(sheet.sample(sheet.width() - 3, sheet.height() - 3, 1)).isEqualTo(result.sample(59, 39, 1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | dof ~gone.jpg --depth ~z.png -o ~out.png               | gone.jpg: no such file
            1 | dof ~a.png --depth ~gone.png -o ~out.png               | gone.png: no such file
            1 | dof ~empty.png --depth ~z.png -o ~out.png              | empty.png: the file is empty
            1 | dof ~cut.jpg --depth ~z.png -o ~out.png                | cut.jpg: the file is truncated
            1 | dof ~a.png --depth ~text.png -o ~out.png               | text.png: it is not a picture
            1 | dof ~a.png --depth-model ~text.png -o ~out.png         | text.png: it is no ONNX model
            1 | dof ~a.png --depth ~z.png -o ~gone/out.png             | does not exist
            1 | blur ~a.png --box 1 -o /proc/out.png                   | cannot write /proc/out.png
            1 | blur ~a.png --box 1 --device abacus -o ~out.png        | no OpenCL device matches 'abacus'
            2 | dof ~a.png --depth ~z.png --focus-at 60,3 -o ~out.png  | 60,3 is outside the picture, which is 60x40
            2 | dof ~a.png --depth ~z.png --radius wide -o ~out.png    | --radius needs a number, not 'wide'
            2 | dof ~a.png --depth ~z.png --radius 2,5 -o ~out.png     | with a point
            2 | dof ~a.png --depth ~z.png --radius NaN -o ~out.png     | --radius needs a number
            2 | dof ~a.png --depth ~z.png --radius -1 -o ~out.png      | --radius must be from 0 to 1024
            2 | dof ~a.png --depth ~z.png --raduis 3 -o ~out.png       | did you mean --radius?
            2 | dof ~a.png --depth ~z.png --blades 2 -o ~out.png       | blades must be 0 for a disc
            2 | dof ~a.png --depth ~z.png --steps 2 -o ~out.png        | --steps is for --method diffusion
            2 | dof ~a.png --depth ~z.png --f-number 2 -o ~out.png     | go together
            2 | dof ~a.png --depth ~z.png --mask ~m.png -o ~out.png    | not both
            2 | dof ~a.png --depth ~z.png --method best -o ~out.png    | lens, diffusion, hexagon, mix
            2 | dof ~a.png --depth ~z.png -o ~z.png                    | would replace an input
            2 | bloom ~a.png --stages ~a.png -o ~out.png               | also an input
            2 | blur ~a.png --box 1 -o ~out.gif                        | .jpg .png
            2 | blur ~a.png --box 1 --bits 16 -o ~out.jpg              | JPEG cannot hold
            2 | blur ~a.png ~m.png --box 1 -o ~out.png                 | need a folder
            2 | blur ~a.png --box 1                                    | --output
            2 | blom ~a.png -o ~out.png                                | did you mean bloom?
            """)
    void aFailureIsShortNamesItsCauseAndLeavesNothing(int status, String line, String message) {
        String[] before = folder.toFile().list();
        Result result = lensfx(line);
        assertThat(result.err()).startsWith("lensfx: ").contains(message).doesNotContain("Exception");
        assertThat(result.err().lines().count()).isLessThanOrEqualTo(2);
        assertThat(result.status()).isEqualTo(status);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
    }

    @Test
    void withoutADeviceItSaysWhatToInstall() {
        Fixtures.Finished run = Fixtures.run(
                Fixtures.java(Main.class, "blur", folder + "/a.png", "--box", "1", "-o", folder + "/out.png"),
                Map.of("OCL_ICD_VENDORS", folder.toString()));
        assertThat(run.output()).matches("lensfx: no OpenCL device found.*pocl-opencl-icd.*\n");
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void helpDevicesAndCompletionPrintTheirTexts() {
        for (Verb verb : Verb.values()) {
            String help = run(Text.word(verb), "--help").out();
            assertThat(help).contains("Examples:");
            assertThat(help.split("\n\n"))
                    .as("groups that fit a terminal")
                    .allMatch(group -> group.lines().count() < 24);
            verb.definition()
                    .help()
                    .examples()
                    .forEach(example -> assertThat(Request.parse(Fixtures.shellWords(example))
                                    .job()
                                    .operation())
                            .isNotNull());
        }
        assertThat(run("devices").out()).contains("0: " + Device.best().name(), "kernels", "work-items");
        assertThat(run("completion").out()).contains("--focus-at", "near-white", "complete -F");
        assertThat(run("--version").out()).startsWith("lensfx ");
    }

    @Test
    void aSequenceKeepsTheFirstFramesDepthRangeAndAFocusPullIsLinearInDisparity() throws IOException {
        Files.createDirectory(folder.resolve("video"));
        for (int frame = 9; frame < 12; frame++) {
            double nearest = 1000 + 500.0 * (frame - 9);
            Images.write(photo, folder.resolve("video/rgb_" + frame + ".png"));
            Images.write(
                    paint(
                            60,
                            40,
                            1,
                            SampleType.UINT16,
                            (x, y, channel) -> (y < 20 ? 4000 : y < 30 ? 2000 : nearest) / 65535),
                    folder.resolve("video/depth_" + frame + ".png"));
        }
        assertThat(lensfx("coc ~video --sequence --focus-at 0,35 --radius 6 --format pfm -o ~held")
                        .status())
                .isZero();
        assertThat(lensfx("coc ~video --depth ~video --focus 1..4 --radius 6 --format pfm -o ~pull")
                        .status())
                .isZero();
        for (int frame = 9; frame < 12; frame++) {
            assertThat(Images.read(folder.resolve("held/rgb_" + frame + ".pfm")).sample(0, 25, 0))
                    .isCloseTo(4, within(1e-4f));
            assertThat(Images.read(folder.resolve("pull/rgb_" + frame + ".pfm")).sample(0, 0, 0))
                    .isCloseTo(6 - 3f * (frame - 9), within(1e-4f));
        }
        assertThat(lensfx("dof ~video --dry-run -o ~none").out().replace(folder + "/", ""))
                .startsWith("video/rgb_9.png + video/depth_9.png -> none/rgb_9.png\n");
        assertThat(folder.resolve("none")).doesNotExist();
    }

    @Test
    void aBatchListsItsFailuresAtTheEndAndExitsWithOne() {
        Result result = lensfx("blur ~ --box 1 -o ~out");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err())
                .containsSubsequence(
                        "[6/6]",
                        "lensfx: cannot read",
                        "cut.jpg",
                        "empty.png",
                        "text.png",
                        "3 rendered, 0 already done, 3 failed");
        assertThat(lensfx("blur ~ --box 1 -o ~out").err()).endsWith("0 rendered, 3 already done, 3 failed\n");
        assertThat(lensfx("blur ~ --box 2 -o ~out").err()).endsWith("3 rendered, 0 already done, 3 failed\n");
    }

    @Test
    void afterAKillTheSameCommandFinishesTheRest() throws IOException, InterruptedException {
        Path in = Files.createDirectory(folder.resolve("in"));
        for (int frame = 0; frame < 24; frame++) {
            Files.copy(Fixtures.CHESS, in.resolve(frame + ".jpg"));
        }
        String[] words = {"blur", in.toString(), "--sigma", "2", "-o", folder + "/out"};
        Process process = new ProcessBuilder(Fixtures.java(Main.class, words)).start();
        assertThat(process.errorReader()
                        .lines()
                        .filter(line -> line.startsWith("[2/24]"))
                        .findFirst())
                .isPresent();
        process.destroyForcibly().waitFor();
        assertThat(run(words).err()).containsPattern("\n[1-9]\\d* rendered, [1-9]\\d* already done, 0 failed");
        assertThat(folder.resolve("out").toFile().list()).hasSize(25);
        for (int frame = 1; frame < 24; frame++) {
            assertThat(folder.resolve("out/" + frame + ".jpg")).hasSameBinaryContentAs(folder.resolve("out/0.jpg"));
        }
    }
}
