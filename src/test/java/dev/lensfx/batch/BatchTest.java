package dev.lensfx.batch;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.BoxBlur;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.BatchState;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.OldStates;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchTest {
    private static final Recipe LENS =
            shot -> LensBlur.of(shot.depth().focusOn(2).radius(5));

    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void makeInputs() throws IOException {
        out = folder.resolve("in/out");
        for (String name : List.of("a", "b", "deep/c")) {
            write("in/" + name + ".png", noise(30 + name.length(), 20, 3, SampleType.UINT8));
            write(
                    "in/maps/" + name + "_depth.png",
                    paint(30, 20, 1, SampleType.UINT16, (x, y, channel) -> 0.06 - y / 500.0));
        }
        for (String clutter : List.of(".DS_Store", "._a.png", "Thumbs.db", "a.xmp", "a.png.json", "README")) {
            Files.writeString(folder.resolve("in").resolve(clutter), "clutter");
        }
    }

    private void write(String name, Image picture) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Images.write(picture, folder.resolve(name));
    }

    private Batch batch() {
        return Batch.of(List.of(folder.resolve("in")), out).maps(folder.resolve("in/maps"));
    }

    private static String run(Batch batch, String name) {
        return batch.run(name, name.equals("lens") ? LENS : shot -> BoxBlur.of(1), TestDevice.fastest()).stream()
                .map(outcome -> outcome.status().name())
                .collect(Collectors.joining(" "));
    }

    @Test
    void foldersAreMirroredAndThePixelsAreThoseOfASingleRun() {
        try (LensFx second = LensFx.open(TestDevice.fastest().device())) {
            assertThat(batch().run("lens", LENS, TestDevice.fastest(), second))
                    .extracting(Outcome::status)
                    .containsOnly(Outcome.Status.DONE)
                    .hasSize(3);
        }
        Shot alone = new Shot(
                new Sources(
                        new FileSource(folder.resolve("in/deep/c.png"), ReadSettings.DEFAULT),
                        new FileSource(folder.resolve("in/maps/deep/c_depth.png"), ReadSettings.DEFAULT),
                        null,
                        null),
                Frame.ALONE);
        assertClose(
                Images.read(out.resolve("deep/c.png")),
                TestDevice.fastest().apply(alone.picture(), LENS.effectFor(alone)),
                0);
    }

    @Test
    void onlyWhatIsMissingOrChangedIsRenderedAgain() throws IOException {
        assertThat(run(batch(), "lens")).isEqualTo("DONE DONE DONE");
        assertThat(run(batch(), "lens")).isEqualTo("SKIPPED SKIPPED SKIPPED");
        Files.delete(out.resolve("a.png"));
        write("in/maps/b_depth.png", paint(30, 20, 1, SampleType.UINT16, (x, y, channel) -> 0.05 - y / 500.0));
        Files.setLastModifiedTime(folder.resolve("in/maps/deep/c_depth.png"), FileTime.fromMillis(1000));
        assertThat(run(batch(), "lens")).isEqualTo("DONE DONE SKIPPED");
        assertThat(run(batch(), "another")).isEqualTo("DONE DONE DONE");
        assertThat(run(batch(), "lens")).isEqualTo("DONE DONE DONE");
        assertThat(run(batch().force(), "lens")).isEqualTo("DONE DONE DONE");
    }

    @Test
    void partialFilesOfAKilledRunAreCleanedUp() throws IOException {
        run(batch(), "lens");
        Path state = out.resolve(BatchState.FILE_NAME);
        String content = Files.readString(state);
        Files.writeString(state, content.substring(0, content.lastIndexOf(' ') + 9));
        Path partial = Files.createFile(out.resolve(".lensfx-999999999-ab.part"));
        assertThat(run(batch(), "lens").split(" ")).containsExactlyInAnyOrder("DONE", "SKIPPED", "SKIPPED");
        assertThat(run(batch(), "lens")).isEqualTo("SKIPPED SKIPPED SKIPPED");
        assertThat(partial).doesNotExist();
    }

    @Test
    void aBadFileFailsAloneAndIsReported() throws IOException {
        Files.writeString(folder.resolve("in/b.png"), "broken");
        write("in/\"d\"\n.png", noise(2, 2, 3));
        assertThat(run(batch().report(folder.resolve("report.jsonl")), "lens")).isEqualTo("FAILED DONE FAILED DONE");
        assertThat(Files.readAllLines(folder.resolve("report.jsonl")))
                .hasSize(4)
                .allMatch(line -> line.startsWith("{\"version\":1,\"status\":\""))
                .anyMatch(line -> line.contains("\\\"d\\\"\\n.png: no map fits its name\""))
                .anyMatch(
                        line -> line.matches(".*\"done\".*a_depth.png\".*\"ms\":\\{\"read\":[\\d.]+,.*\"device\":.*"));
    }

    @Test
    void noInputIsReplaced() {
        assertThat(run(
                        Batch.of(List.of(folder.resolve("in/*.png")), folder.resolve("in/deep/.."))
                                .maps(folder.resolve("in/maps/a_depth.png")),
                        "lens"))
                .isEqualTo("FAILED FAILED");
    }

    /** What this release has stored must count as finished in every later one. */
    @Test
    void stateOfVersionOneStillMatches() {
        BatchState state = new BatchState(
                OldStates.migrated("state", "lensfx-state 1\nd5e3c95c458cdc8f065f1dd332068a9b\n", "48@70"));
        InputSet inputSet = new InputSet(
                new FileEntry("in/a.jpg", "a.jpg", "10@20"), new FileEntry("z/a.png", "a.png", "30@40"), "a.jpg", null);
        assertThat(state.has(BatchState.line("settings", inputSet, "50@60"))).isTrue();
        assertThatThrownBy(() -> OldStates.migrated("state", "lensfx-state 3\n", "15@70"))
                .hasMessageContaining("newer");
    }
}
