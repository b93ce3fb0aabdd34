package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Takes up the batch in testdata/half-batch, which release 0.1.0 began. */
class ReleasedBatchTest {
    private static final Path STORED = Path.of("testdata/half-batch");

    @TempDir
    Path folder;

    private String[] words;

    @BeforeEach
    void restore() throws IOException {
        // Git keeps no times of change, and the state holds them.
        for (String line : Files.readAllLines(STORED.resolve("times.txt"))) {
            String[] fields = line.split(" ", 2);
            Path copy = folder.resolve(fields[1]);
            Files.createDirectories(copy.getParent());
            Files.copy(STORED.resolve(fields[1]), copy);
            Files.setLastModifiedTime(copy, FileTime.from(Long.parseLong(fields[0]), TimeUnit.MICROSECONDS));
        }
        words = Arrays.stream(
                        Files.readString(STORED.resolve("command.txt")).strip().split(" "))
                .map(word ->
                        word.matches("photos|depths|out") ? folder.resolve(word).toString() : word)
                .toArray(String[]::new);
    }

    @Test
    void onlyTheUnfinishedPicturesAreRendered() throws IOException {
        FileTime finished = Files.getLastModifiedTime(folder.resolve("out/a.png"));

        assertThat(CommandLineTest.run(words).err()).endsWith("2 rendered, 2 already done, 0 failed\n");
        assertThat(Files.getLastModifiedTime(folder.resolve("out/a.png"))).isEqualTo(finished);
        assertThat(folder.resolve("out/b.png")).hasSameBinaryContentAs(STORED.resolve("out/b.png"));
        assertThat(CommandLineTest.run(words).err()).endsWith("0 rendered, 4 already done, 0 failed\n");
    }

    @Test
    void theMigratedStateKeepsItsLinesAndKnowsTheOldOutputsByContent() throws IOException {
        CommandLineTest.run(words);
        assertThat(Files.readAllLines(folder.resolve("out/.lensfx-state")))
                .startsWith("lensfx-state 2")
                .containsAll(
                        Files.readAllLines(STORED.resolve("out/.lensfx-state")).subList(1, 3));
        ResumeTest.touchAll(folder);
        assertThat(CommandLineTest.run(words).err())
                .doesNotContain("warning")
                .endsWith("0 rendered, 4 already done, 0 failed\n");
    }

    @Test
    void anOutputThatWasRetouchedBeforeTheMigrationIsKeptAndOneCutShortIsNot() throws IOException {
        Files.write(folder.resolve("out/a.png"), Files.readAllBytes(folder.resolve("photos/a.png")));
        Files.write(folder.resolve("out/b.png"), Arrays.copyOf(Files.readAllBytes(folder.resolve("out/b.png")), 90));
        assertThat(CommandLineTest.run(words).err())
                .contains("a.png was changed")
                .endsWith("3 rendered, 1 already done, 0 failed\n");
        assertThat(CommandLineTest.run(words).err())
                .contains("a.png was changed")
                .endsWith("0 rendered, 4 already done, 0 failed\n");
        assertThat(folder.resolve("out/a.png")).hasSameBinaryContentAs(folder.resolve("photos/a.png"));
    }

    @Test
    void otherSettingsReplaceTheOldOutputs() {
        words[List.of(words).indexOf("--blades") + 1] = "5";
        assertThat(CommandLineTest.run(words).err()).endsWith("4 rendered, 0 already done, 0 failed\n");
    }
}
