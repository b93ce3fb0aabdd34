package dev.lensfx.cli;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.crop;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.cli.CommandLineTest.Result;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.JobInputs;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.PreviewScaler;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.io.Images;
import dev.lensfx.job.Job;
import dev.lensfx.job.Length;
import dev.lensfx.job.Option;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --focus-mask} through each front end. The mask's thirds are black, middle grey and white. */
class FocusMaskCommandTest {
    private static final Image THIRDS =
            paint(60, 20, 1, SampleType.UINT8, (x, y, channel) -> (x < 20 ? 0 : x < 40 ? 128 : 255) / 255.0);
    private static final Image PHOTO = noise(60, 40, 3, SampleType.UINT8);
    private static final Image DEPTH =
            paint(60, 40, 1, SampleType.UINT16, (x, y, channel) -> (5000 - 100.0 * y) / 65535);

    @TempDir
    Path folder;

    /** {@code ~} stands for the test's folder. */
    private String[] words(String line) {
        return Arrays.stream(line.split(" +"))
                .map(word -> word.replace("~", folder + "/"))
                .toArray(String[]::new);
    }

    private Result lensfx(String line) {
        Result result = CommandLineTest.run(words(line));
        return new Result(result.status(), result.out().replace(folder + "/", ""), result.err());
    }

    private Image output(String line, String name) {
        Result result = lensfx(line + " -o ~" + name);
        assertThat(result.status()).as(result.err()).isZero();
        return Images.read(folder.resolve(name));
    }

    private void write(Image picture, String names) throws IOException {
        for (String name : names.split(" ", -1)) {
            Files.createDirectories(folder.resolve(name).getParent());
            Images.write(picture, folder.resolve(name));
        }
    }

    @BeforeEach
    void makeInputs() throws IOException {
        write(PHOTO, "photo.png");
        write(DEPTH, "z.png");
        write(THIRDS, "fix.png");
        write(
                paint(60, 40, 1, SampleType.UINT8, (x, y, channel) -> Math.max(0, Math.min(1, (y - 18) / 4.0))),
                "subject.png");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--depth ~z.png --background-radius 6",
                "--matte ~subject.png --radius 6",
                "--depth ~z.png --matte ~subject.png --background-radius 6",
                "--mask ~subject.png --radius 6",
                "--band 0,20,60,20 --radius 6"
            })
    void correctsEverySourceOfBlur(String options) {
        Image plain = output("coc ~photo.png " + options, "plain.pfm");
        Image fixed = output("coc ~photo.png --focus-mask ~fix.png " + options, "fixed.pfm");
        for (int y = 0; y < 40; y++) {
            assertThat(fixed.sample(10, y, 0)).isZero();
            assertThat(fixed.sample(30, y, 0)).isEqualTo(plain.sample(30, y, 0));
            assertThat(fixed.sample(50, y, 0)).isEqualTo(plain.sample(50, y, 0) < -0.5 ? -6 : 6);
        }
    }

    @Test
    void whiteMatchesTheBackgroundWhenTheNearFieldHasTheLargestRadius() {
        String coc = "coc ~photo.png --depth ~z.png --focus 2 --radius 20";
        float background = output(coc, "plain.pfm").sample(50, 0, 0);
        assertThat(background).isBetween(5f, 15f);
        assertThat(output(coc + " --focus-mask ~fix.png", "fixed.pfm").sample(50, 30, 0))
                .isEqualTo(background);
    }

    @Test
    void javaAndStandardInputGiveTheCommandsPicture() throws IOException {
        String dof = "dof ~photo.png --matte ~subject.png --radius 4 --focus-mask ";
        Image expected = output(dof + "~fix.png", "out.png");
        assertClose(crop(expected, 0, 0, 12, 40), crop(PHOTO, 0, 0, 12, 40), 0);
        assertThat(Pictures.psnr(crop(expected, 44, 20, 16, 20), crop(PHOTO, 44, 20, 16, 20)))
                .as("the subject is blurred")
                .isLessThan(15);

        Job job = Job.dof()
                .with(Option.MATTE, folder.resolve("subject.png"))
                .with(Option.RADIUS, Length.pixels(4))
                .with(Option.FOCUS_MASK, folder.resolve("fix.png"));
        assertClose(job.render(folder.resolve("photo.png"), TestDevice.fastest()), expected, 0);

        PrintStream ignored = new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);
        try (InputStream in = Files.newInputStream(folder.resolve("fix.png"))) {
            assertThat(Main.run(in, ignored, ignored, words(dof + "- -o ~piped.png")))
                    .isZero();
        }
        assertClose(Images.read(folder.resolve("piped.png")), expected, 0);
        assertThat(lensfx(dof + "~fix.png -o ~fix.png").err()).contains("would replace an input");
    }

    @Test
    void aBatchRendersAgainWhatHasANewOrChangedMask() throws IOException {
        write(PHOTO, "in/a.png in/b.png in/c.png");
        write(THIRDS, "fixes/a.png");
        String coc = "coc ~in --depth ~z.png -o ~out";
        assertThat(lensfx(coc).err()).endsWith("3 rendered, 0 already done, 0 failed\n");
        assertThat(lensfx(coc + " --focus-mask ~fixes").err()).endsWith("1 rendered, 2 already done, 0 failed\n");
        write(PHOTO, "fixes/a.png fixes/b_mask.png");
        assertThat(lensfx(coc + " --focus-mask ~fixes").err()).endsWith("2 rendered, 1 already done, 0 failed\n");
        assertThat(lensfx(coc + " --focus-mask ~fixes").err()).endsWith("0 rendered, 3 already done, 0 failed\n");
        assertThat(lensfx(coc).err()).endsWith("2 rendered, 1 already done, 0 failed\n");
    }

    @Test
    void masksAreToldFromOtherMapsInOneFolder() throws IOException {
        write(PHOTO, "in/a.jpg in/b.jpg in/soft_focus.jpg in/rgb_1.png");
        write(THIRDS, "in/a_depth.png in/a_matte.png in/a_focus.png in/b_depth.png in/b_matte.png");
        write(THIRDS, "in/soft_focus_matte.png in/soft_focus-focus-mask.png in/matte_1.png in/focus_1.png");
        assertThat(lensfx("dof ~in --matte ~in --focus-mask ~in --dry-run -o ~out")
                        .out()
                        .replace("in/", "")
                        .lines())
                .containsExactly(
                        "a.jpg + a_depth.png + a_matte.png + a_focus.png -> out/a.jpg",
                        "b.jpg + b_depth.png + b_matte.png -> out/b.jpg",
                        "rgb_1.png + matte_1.png + focus_1.png -> out/rgb_1.png",
                        "soft_focus.jpg + soft_focus_matte.png + soft_focus-focus-mask.png -> out/soft_focus.jpg");
    }

    @Test
    void aFolderThatFitsNoPictureOrFitsTwiceIsAnError() throws IOException {
        write(THIRDS, "maps/other.png maps/photo_depth.png");
        String coc = "coc ~photo.png --depth ~z.png --focus-mask ~maps -o ~out.png";
        assertThat(lensfx(coc).err()).contains("it has no focus mask");
        write(THIRDS, "maps/photo.png maps/photo_focus.png");
        assertThat(lensfx(coc).err()).contains("its focus mask is in doubt: several maps fit");
    }

    @Test
    void aPreviewIsCorrectedAtItsOwnSizeWithoutDecodingAgain() throws IOException {
        JobSpec job = Request.parse(words("coc ~photo.png --depth ~z.png --background-radius 6 -o ~out.pfm"))
                .job();
        JobInputs inputs = new JobInputs(job, InputSpec.of(folder.resolve("photo.png")));
        Pipeline pipeline = new Pipeline(job, DownloadListener.FORBIDDEN);
        Scene scene = pipeline.load(Sources.of(inputs.find(), inputs::open), Frame.ALONE);
        Files.delete(folder.resolve("photo.png"));
        Files.delete(folder.resolve("z.png"));
        RenderTarget half = new RenderTarget(
                DevicePool.of(List.of()), RenderTarget.IN_MEMORY, null, new PreviewScaler(30, 20), false);
        Image fixed = pipeline.render(scene.with(scene.maps().withFocusMask(THIRDS)), half)
                .image();
        Image plain = pipeline.render(scene, half).image();

        assertThat(fixed.width()).isEqualTo(30);
        for (int y = 0; y < 20; y++) {
            assertThat(fixed.sample(5, y, 0)).isZero();
            assertThat(fixed.sample(15, y, 0)).isEqualTo(plain.sample(15, y, 0));
            assertThat(Math.abs(fixed.sample(25, y, 0))).isEqualTo(3);
        }
    }

    @Test
    void aVideoTakesOnePictureForAllFrames() throws IOException {
        Fixtures.require(Files.isExecutable(Path.of("/usr/bin/ffmpeg")), "ffmpeg");
        ffmpeg("-loop 1 -i ~photo.png -frames:v 2 -c:v ffv1 ~clip.mkv");
        String coc = "coc ~clip.mkv --depth ~z.png --background-radius 6 -o ~out.mkv --focus-mask ";
        assertThat(lensfx(coc + "~").err()).contains("for a video, --focus-mask takes one picture for all frames");
        assertThat(folder.resolve("out.mkv")).doesNotExist();

        assertThat(lensfx(coc + "~fix.png").status()).isZero();
        ffmpeg("-i ~out.mkv -update 1 -pix_fmt gray ~last.png");
        Image last = Images.read(folder.resolve("last.png"));
        assertThat(last.sample(10, 2, 0)).isLessThan(0.05f);
        assertThat(last.sample(50, 20, 0)).isGreaterThan(0.95f);
    }

    private void ffmpeg(String arguments) {
        Fixtures.Finished run = Fixtures.run(List.of(words("ffmpeg -v error " + arguments)), Map.of());
        assertThat(run.status()).as(run.output()).isZero();
    }
}
