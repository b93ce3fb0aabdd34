package dev.lensfx.job;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Batch;
import dev.lensfx.batch.Outcome;
import dev.lensfx.cli.CommandLineTest;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.io.Images;
import dev.lensfx.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobTest {
    @TempDir
    Path folder;

    private Path photo;
    private Job dof;

    @BeforeEach
    void makeInputs() throws IOException {
        photo = Files.createDirectory(folder.resolve("in")).resolve("a.png");
        Images.write(noise(60, 40, 3, SampleType.UINT8), photo);
        Images.write(
                paint(60, 40, 1, SampleType.UINT16, (x, y, channel) -> (5000 - 100.0 * y) / 65535),
                folder.resolve("z.png"));
        dof = Job.dof().with(Option.DEPTH, folder.resolve("z.png"));
    }

    private String command(Job job, Path input, Path output) {
        List<String> words = new ArrayList<>(List.of(job.toString().split(" ")));
        words.addAll(List.of(input.toString(), "-o", output.toString()));
        CommandLineTest.Result result = CommandLineTest.run(words.toArray(String[]::new));
        assertThat(result.status()).as(result.err()).isZero();
        return result.err();
    }

    @Test
    void aJobDoesWhatItsCommandDoes() {
        Path output = folder.resolve("out.png");
        for (Job job : List.of(
                dof,
                dof.with(Option.FOCUS_AT, Spot.percent(50, 20))
                        .with(Option.RADIUS, Length.percent(10))
                        .with(Option.BLADES, 5)
                        .with(Option.RIM, 1),
                dof.with(Option.FOCUS_BAND, new Between<>(2.0, 3.0))
                        .with(Option.METHOD, BlurMethod.DIFFUSION)
                        .with(Option.BITS, SampleType.UINT16),
                Job.dof().with(Option.BAND, new Between<>(Spot.pixels(0, 5), Spot.percent(100, 50))),
                Job.bloom()
                        .with(Option.SIGMA, Length.pixels(2))
                        .with(Option.SIZE, Length.pixels(20))
                        .with(Option.STRIP),
                Job.hexagon(),
                Job.blur().with(Option.BOX, Length.pixels(2)),
                Job.dilate().with(Option.SIZE, Length.pixels(2)))) {
            String line = command(job, photo, output);
            Image expected = Images.read(output);
            assertThat(output.toFile().delete()).isTrue();
            assertThat(job.run(photo, output) + "\n").isEqualTo(line);
            assertClose(Images.read(output), expected, 0);
            assertClose(job.render(photo, TestDevice.fastest()), expected, 0);
        }
    }

    @Test
    void aBatchResumesWhatTheCommandLineBeganHoweverItWasSpelt() {
        Path out = folder.resolve("out");
        assertThat(CommandLineTest.run(
                                "blur",
                                photo.getParent().toString(),
                                "--sigma",
                                "3.0",
                                "--quality",
                                "95",
                                "-o",
                                out.toString())
                        .status())
                .isZero();
        Batch batch = Batch.of(List.of(photo.getParent()), out);
        assertThat(batch.run(Job.blur().with(Option.SIGMA, Length.pixels(3))))
                .extracting(Outcome::status)
                .containsExactly(Outcome.Status.SKIPPED);
        assertThat(batch.run(Job.blur().with(Option.SIGMA, Length.pixels(2))))
                .extracting(Outcome::status)
                .containsExactly(Outcome.Status.DONE);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> batch.format("jpg").run(dof))
                .withMessageContaining("for a recipe");
    }

    @Test
    void jobsThatDoTheSameAreEqual() {
        assertThat(dof.with(Option.RIM, 0).with(Option.BLADES, 6).with(Option.STRIP, false))
                .isEqualTo(dof.with(Option.BLADES, 6))
                .hasSameHashCodeAs(dof.with(Option.BLADES, 6))
                .isNotEqualTo(dof);
        // Given alone, the sigma also sets the size.
        assertThat(Job.bloom().with(Option.SIGMA, Length.pixels(50))).isNotEqualTo(Job.bloom());
    }

    @Test
    void eachFrontEndNamesSettingsInItsOwnWay() {
        Path output = folder.resolve("out.png");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> dof.with(Option.STEPS, 2).run(photo, output))
                .withMessage("Option.STEPS is for Option.METHOD diffusion, not lens");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Job.dilate().with(Option.SIZE, Length.pixels(600)))
                .withMessage("Option.SIZE must be a whole number from 0 to 512, not 600");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Job.bloom().with(Option.BLADES, 6))
                .withMessage("bloom has no Option.BLADES");
        Job small = Job.hexagon().with(Option.MAX_MEGAPIXELS, 0.001);
        assertThatThrownBy(() -> small.run(photo, output))
                .isInstanceOf(LensFxException.class)
                .hasMessageEndingWith("Option.MAX_MEGAPIXELS raises that");
        assertThat(Batch.of(List.of(photo), folder.resolve("out"))
                        .run(small)
                        .get(0)
                        .error()
                        .orElseThrow())
                .endsWith("Option.MAX_MEGAPIXELS raises that");
        assertThatThrownBy(() -> Images.read(photo, ReadOptions.DEFAULT.maxMegapixels(0.001)))
                .hasMessageEndingWith("ReadOptions.maxMegapixels raises that");
        assertThat(CommandLineTest.run("hexagon", photo.toString(), "--max-megapixels=0.001", "-o", output.toString())
                        .err())
                .endsWith("--max-megapixels raises that\n");
        assertThat(output).doesNotExist();
    }

    /** A verb that is reached only by its name, through {@link Job#of}, needs no constants. */
    @Test
    void aVerbWithAFactoryMethodHasAnOptionConstantForEachSetting() throws IllegalAccessException {
        Map<String, String> options = new HashMap<>();
        for (var field : Option.class.getFields()) {
            options.put("Option." + field.getName(), field.get(null).toString());
        }
        List<String> methods = Arrays.stream(Job.class.getMethods())
                .map(method -> method.getName())
                .toList();
        List<Verb> typed = Arrays.stream(Verb.values())
                .filter(verb -> methods.contains(Text.word(verb)))
                .toList();
        assertThat(typed).contains(Verb.DOF, Verb.DILATE);
        for (Verb verb : typed) {
            for (Setting<?> setting : verb.settings()) {
                assertThat(options)
                        .containsEntry(
                                setting.message().job(), setting.message().commandLine());
            }
        }
    }

    @Test
    void everyVerbAndEverySettingWithADefaultCanBeNamedByText() {
        for (Verb verb : Verb.values()) {
            Job job = Job.of(Text.word(verb));
            assertThat(job).hasToString(Text.word(verb));
            for (Setting<?> setting : verb.settings()) {
                if (setting.defaultValue() != null) {
                    // A default is left out of a job's text, unless giving it means something.
                    String text = SettingValues.NONE.text(setting);
                    assertThat(job.with(setting.name(), text))
                            .hasToString(job
                                    + (setting.role() == Setting.Role.LOOK_IF_GIVEN
                                            ? " --" + setting.name() + "=" + text
                                            : ""));
                }
            }
        }
    }

    /** {@code JobSpec.with} relies on this when it gives a value to the verb's own setting of that name. */
    @Test
    void settingsOfOneNameHaveOneType() {
        Map<String, Class<?>> types = new HashMap<>();
        for (Verb verb : Verb.values()) {
            for (Setting<?> setting : verb.settings()) {
                types.putIfAbsent(setting.name(), setting.type().getClass());
                assertThat(setting.type()).as(setting.name()).isInstanceOf(types.get(setting.name()));
            }
        }
    }

    @Test
    void aBatchReadsAndWritesImageSequences() throws IOException {
        for (String number : List.of("0011", "0012")) {
            Files.copy(photo, folder.resolve("shot." + number + ".png"));
            Files.copy(folder.resolve("z.png"), folder.resolve("pass." + number + ".png"));
        }
        Batch batch = Batch.of(List.of(folder.resolve("shot.####.png")), folder.resolve("out/blurred.%03d.tif"));
        assertThat(batch.run(dof.with(Option.DEPTH, folder.resolve("pass.%04d.png")), TestDevice.fastest()))
                .extracting(Outcome::status)
                .containsExactly(Outcome.Status.DONE, Outcome.Status.DONE);
        assertClose(Images.read(folder.resolve("out/blurred.012.tif")), dof.render(photo, TestDevice.fastest()), 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> batch.run(dof.with(Option.FORMAT, "jpg")))
                .withMessageStartingWith("Option.FORMAT is for a folder");
        assertThatIllegalArgumentException().isThrownBy(() -> batch.format("jpg"));
    }
}
