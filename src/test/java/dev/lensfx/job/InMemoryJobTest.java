package dev.lensfx.job;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.difference;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.Fixtures;
import dev.lensfx.batch.Batch;
import dev.lensfx.batch.Outcome;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that are named by text, take their pictures from memory, report progress, and are cancelled. */
class InMemoryJobTest {
    private static final Image PHOTO = noise(60, 40, 3, SampleType.UINT8);
    private static final Image DEPTH =
            paint(60, 40, 1, SampleType.UINT16, (x, y, channel) -> (5000 - 100.0 * y) / 65535);
    private static final Image DISC =
            paint(30, 20, 1, SampleType.UINT8, (x, y, channel) -> Math.hypot(x - 15, y - 10) < 7 ? 1 : 0);
    private static final Job DOF = Job.dof().with(Option.RADIUS, Length.pixels(4));

    @TempDir
    Path folder;

    private Path saved(Image image, String name) {
        Images.write(image, folder.resolve(name));
        return folder.resolve(name);
    }

    private static Image render(Job job, Input input) {
        return job.render(input, TestDevice.fastest()).image();
    }

    @Test
    void anyVerbAndOptionCanBeNamedByText() {
        assertThat(Job.of("dof")
                        .with("focus-at", "50%,20%")
                        .with("--blades", "6")
                        .with("strip", "true"))
                .isEqualTo(Job.dof()
                        .with(Option.FOCUS_AT, Spot.percent(50, 20))
                        .with(Option.BLADES, 6)
                        .with(Option.STRIP));
        assertThat(Job.blur().with(Option.STRIP).with("strip", "false")).isEqualTo(Job.of("blur"));
        assertThatIllegalArgumentException().isThrownBy(() -> Job.of("sharpen")).withMessageContaining("only dof, ");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Job.blur().with("blades", "6"))
                .withMessage("blur has no option 'blades'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Job.dof().with("blades", "2"))
                .withMessageStartingWith("Option.BLADES must be");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Job.dof().with("strip", "no"))
                .withMessageContaining("true or false");
    }

    @Test
    void aDepthMapInMemoryIsReadAsItsFileIs() {
        Path photo = saved(PHOTO, "a.png");
        for (Image depth : List.of(
                DEPTH,
                paint(30, 20, 3, SampleType.UINT8, (x, y, channel) -> y / 20.0),
                paint(30, 20, 4, SampleType.UINT16, (x, y, channel) -> channel == 3 ? 1 : y / 20.0),
                paint(60, 40, 1, SampleType.FLOAT, (x, y, channel) -> y < 4 ? Double.POSITIVE_INFINITY : 9 - y / 5.0),
                Images.read(Path.of("testdata/formats/ramp-turbo.png")))) {
            Job job = Job.coc().with(Option.RADIUS, Length.pixels(4));
            Image picture = noise(2 * depth.width(), 2 * depth.height(), 3, SampleType.UINT8);
            Path file = saved(depth, depth.type() == SampleType.FLOAT ? "m.pfm" : "m.png");
            Rendered expected =
                    job.with(Option.DEPTH, file).render(Input.of(saved(picture, "b.png")), TestDevice.fastest());
            Rendered actual = job.render(Input.of(picture).with(Option.DEPTH, depth), TestDevice.fastest());
            assertThat(actual.notes()).isEqualTo(expected.notes()).containsKey("depth");
            assertThat(actual.warnings()).hasSameSizeAs(expected.warnings());
            assertClose(actual.image(), expected.image(), 0);
        }
        Image expected = DOF.with(Option.DEPTH, saved(DEPTH, "m.png")).render(photo, TestDevice.fastest());
        assertThat(difference(expected, PHOTO)).isGreaterThan(0.2);
        assertClose(render(DOF, Input.of(PHOTO).with(Option.DEPTH, DEPTH)), expected, 0);
        assertClose(render(DOF, Input.of(photo).with(Option.DEPTH, DEPTH)), expected, 0);
        assertClose(render(DOF.with(Option.DEPTH, folder.resolve("m.png")), Input.of(PHOTO)), expected, 0);
        assertClose(
                render(
                        DOF.with(Option.DEPTH, Path.of("missing.png")),
                        Input.of(photo).with(Option.DEPTH, DEPTH)),
                expected,
                0);
    }

    @Test
    void masksAndMattesInMemoryAreReadAsTheirFilesAre() {
        Path photo = saved(PHOTO, "a.png");
        Path disc = saved(DISC, "disc.png");
        for (Option<Path> option : List.of(Option.MASK, Option.MATTE)) {
            Image expected = DOF.with(option, disc).render(photo, TestDevice.fastest());
            assertClose(render(DOF, Input.of(PHOTO).with(option, DISC)), expected, 0);
            assertClose(render(DOF, Input.of(photo).with(option, DISC)), expected, 0);
        }
        Job withDepth = DOF.with(Option.DEPTH, saved(DEPTH, "m.png"));
        assertClose(
                render(withDepth, Input.of(PHOTO).with(Option.FOCUS_MASK, DISC)),
                withDepth.with(Option.FOCUS_MASK, disc).render(photo, TestDevice.fastest()),
                0);
        saved(DEPTH, "a_depth.png");
        assertClose(
                render(DOF, Input.of(photo).with(Option.MATTE, DISC)),
                DOF.with(Option.MATTE, disc).render(photo, TestDevice.fastest()),
                0);
    }

    @Test
    void mapsThatDoNotSuitTheJobAreRefused() {
        Input input = Input.of(PHOTO).with(Option.DEPTH, DEPTH);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> render(DOF, input.with(Option.MASK, DISC)))
                .withMessage("give either Option.DEPTH or Option.MASK, not both");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> render(Job.bloom(), input))
                .withMessage("bloom has no Option.DEPTH");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> input.with(Option.STAGES, DISC))
                .withMessage("Option.STAGES does not take a picture in memory");
    }

    @Test
    void aSequencePullsTheFocusOverItsFrames() {
        Job pull = Job.coc().with(Option.FOCUS_PULL, new Between<>(1.5, 4.5));
        Input frame = Input.of(PHOTO).with(Option.DEPTH, DEPTH);
        FrameSequence video = FrameSequence.of(2, 24);

        assertThat(render(pull, frame.nextIn(video)).sample(30, 5, 0))
                .as("4.5 m is behind 1.5 m")
                .isGreaterThan(0.2f);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        render(pull, Input.of(DISC).with(Option.DEPTH, DEPTH).nextIn(video)))
                .withMessageContaining("were 60x40");
        assertThat(render(pull, frame.nextIn(video)).sample(30, 5, 0)).isBetween(-0.02f, 0.02f);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> render(pull, frame.nextIn(video)))
                .withMessageContaining("all 2 frames");
    }

    @Test
    void cancellingStopsAfterTheTileAndLeavesNoFileAndAWorkingDevice() {
        // Wider than any tile.
        Path strip = saved(noise(40_000, 2, 3, SampleType.UINT8), "strip.png");
        Path output = folder.resolve("out.png");
        List<Double> shares = new ArrayList<>();
        Job blur = Job.blur().with(Option.BOX, Length.pixels(1)).onProgress(shares::add);
        Image whole = blur.render(strip, TestDevice.fastest());
        assertThat(shares)
                .hasSizeGreaterThan(3)
                .isSorted()
                .doesNotHaveDuplicates()
                .startsWith(0.0)
                .endsWith(1.0);

        shares.clear();
        assertThatThrownBy(() -> blur.cancelWhen(() -> shares.size() == 2).run(strip, output, TestDevice.fastest()))
                .isInstanceOf(CancellationException.class);
        assertThat(shares).hasSize(2);
        assertThat(folder.toFile().list()).containsExactly("strip.png");
        assertClose(blur.render(strip, TestDevice.fastest()), whole, 0);
    }

    @Test
    void aCancelledBatchReportsNoFailureAndIsTakenUpAgain() throws IOException {
        Files.createDirectory(folder.resolve("in"));
        int count = 3 * Runtime.getRuntime().availableProcessors() + 6;
        for (int index = 0; index < count; index++) {
            saved(DISC, "in/" + index + ".png");
        }
        Job blur = Job.blur().with(Option.BOX, Length.pixels(1));
        List<Outcome> ended = new CopyOnWriteArrayList<>();
        Batch batch =
                Batch.of(List.of(folder.resolve("in")), folder.resolve("out")).onEach(ended::add);

        assertThatThrownBy(() -> batch.run(blur.cancelWhen(() -> !ended.isEmpty()), TestDevice.fastest()))
                .isInstanceOf(CancellationException.class);
        assertThat(ended).hasSizeBetween(1, count - 1).allMatch(outcome -> outcome.status() == Outcome.Status.DONE);

        int finished = ended.size();
        List<Double> shares = new ArrayList<>();
        assertThat(batch.run(blur.onProgress(shares::add), TestDevice.fastest()))
                .filteredOn(outcome -> outcome.status() == Outcome.Status.DONE)
                .hasSize(count - finished);
        assertThat(shares).isSorted().endsWith(1.0).allMatch(share -> share >= 0);
    }

    @Test
    void aListenerThatThrowsStopsAVideoAndLeavesNoFile() {
        Path video = folder.resolve("in.mp4");
        Fixtures.Finished made = Fixtures.run(
                List.of("env", "ffmpeg", "-f", "lavfi", "-i", "testsrc=size=64x48:rate=8:duration=1", video.toString()),
                Map.of());
        Fixtures.require(made.status() == 0, "ffmpeg");
        RuntimeException stop = new IllegalStateException("half is enough");
        Job blur = Job.blur().with(Option.BOX, Length.pixels(1)).onProgress(share -> {
            if (share == 0.5) {
                throw stop;
            }
        });

        assertThatThrownBy(() -> blur.run(video, folder.resolve("out.mp4"), TestDevice.fastest()))
                .isSameAs(stop);
        assertThat(folder.toFile().list()).containsExactly("in.mp4");
    }
}
