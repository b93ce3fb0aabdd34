package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Resumes batches that earlier releases began, with two of four pictures done. testdata/README.md describes them. */
class ReleasedBatchTest {
    private static final Path VERSION_1 = Path.of("testdata/half-batch");
    private static final Path VERSION_2 = Path.of("testdata/half-batch-2");

    @TempDir
    Path folder;

    /** Copies a stored batch into the test's folder, and returns its command. */
    private String[] restore(Path stored) throws IOException {
        // Git keeps no times of change, and the state holds them.
        for (String line : Files.readAllLines(stored.resolve("times.txt"))) {
            String[] fields = line.split(" ", 2);
            Path copy = folder.resolve(fields[1]);
            Files.createDirectories(copy.getParent());
            Files.copy(stored.resolve(fields[1]), copy);
            Files.setLastModifiedTime(copy, FileTime.from(Long.parseLong(fields[0]), TimeUnit.MICROSECONDS));
        }
        return Arrays.stream(
                        Files.readString(stored.resolve("command.txt")).strip().split(" "))
                .map(word -> word.matches("photos|depths|mattes|out")
                        ? folder.resolve(word).toString()
                        : word)
                .toArray(String[]::new);
    }

    static List<Path> storedBatches() {
        return List.of(VERSION_1, VERSION_2);
    }

    @ParameterizedTest
    @MethodSource("storedBatches")
    void onlyTheUnfinishedPicturesAreRendered(Path stored) throws IOException {
        String[] words = restore(stored);
        FileTime finished = Files.getLastModifiedTime(folder.resolve("out/a.png"));

        assertThat(CommandLineTest.run(words).err()).endsWith("2 rendered, 2 already done, 0 failed\n");
        assertThat(Files.getLastModifiedTime(folder.resolve("out/a.png"))).isEqualTo(finished);
        assertThat(folder.resolve("out/b.png")).hasSameBinaryContentAs(stored.resolve("out/b.png"));
        assertThat(CommandLineTest.run(words).err()).endsWith("0 rendered, 4 already done, 0 failed\n");
    }

    @ParameterizedTest
    @MethodSource("storedBatches")
    void itSaysOnceThatTheDefaultsHaveChanged(Path stored) throws IOException {
        String[] words = restore(stored);
        assertThat(CommandLineTest.run(words).err()).containsOnlyOnce("older defaults");
        String[] forced = Arrays.copyOf(words, words.length + 1);
        forced[words.length] = "--force";
        CommandLineTest.run(forced);
        assertThat(CommandLineTest.run(words).err()).doesNotContain("warning");
    }

    @Test
    void askingForTheOldDefaultResumesWithoutAWarning() throws IOException {
        List<String> words = new ArrayList<>(List.of(restore(VERSION_2)));
        words.addAll(List.of("--highlights", "0"));
        assertThat(CommandLineTest.run(words.toArray(String[]::new)).err())
                .doesNotContain("warning")
                .endsWith("2 rendered, 2 already done, 0 failed\n");
    }

    @Test
    void aCopyOfAVersion2BatchIsKnownByItsContent() throws IOException {
        String[] words = restore(VERSION_2);
        ResumeTest.touchAll(folder);
        assertThat(CommandLineTest.run(words).err()).endsWith("2 rendered, 2 already done, 0 failed\n");
        assertThat(Files.readString(folder.resolve("out/.lensfx-state")))
                .startsWith(Files.readString(VERSION_2.resolve("out/.lensfx-state")));
    }

    @Test
    void theMigratedStateKeepsItsLinesAndKnowsTheOldOutputsByContent() throws IOException {
        String[] words = restore(VERSION_1);
        CommandLineTest.run(words);
        assertThat(Files.readAllLines(folder.resolve("out/.lensfx-state")))
                .startsWith("lensfx-state 2")
                .containsAll(Files.readAllLines(VERSION_1.resolve("out/.lensfx-state"))
                        .subList(1, 3));
        ResumeTest.touchAll(folder);
        assertThat(CommandLineTest.run(words).err())
                .doesNotContain("warning")
                .endsWith("0 rendered, 4 already done, 0 failed\n");
    }

    @Test
    void anOutputRetouchedBeforeTheMigrationIsKeptAndATruncatedOneIsRenderedAgain() throws IOException {
        String[] words = restore(VERSION_1);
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

    @ParameterizedTest
    @MethodSource("storedBatches")
    void otherSettingsReplaceTheOldOutputsOnceTheStateNamesThem(Path stored) throws IOException {
        String[] words = restore(stored);
        String[] changed = words.clone();
        changed[List.of(words).indexOf("--blades") + 1] = "5";
        if (stored.equals(VERSION_1)) {
            // Version 1 knows an output only together with its settings.
            assertThat(CommandLineTest.run(changed).err()).contains("--force").endsWith("2 failed\n");
            assertThat(folder.resolve("out/b.png")).hasSameBinaryContentAs(stored.resolve("out/b.png"));
            CommandLineTest.run(words);
        }
        assertThat(CommandLineTest.run(changed).err()).endsWith("4 rendered, 0 already done, 0 failed\n");
    }
}
