package dev.lensfx.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HadoopStorageTest {
    @TempDir
    Path folder;

    private final HadoopStorage storage = new HadoopStorage(new Configuration());

    @BeforeEach
    void makeFile() throws IOException {
        storage.configuration().set("fs.store.impl", FakeObjectStore.class.getName());
        Files.writeString(folder.resolve("a.png"), "old");
    }

    @AfterEach
    void resetFaults() {
        FakeObjectStore.renameFails = (from, to) -> false;
        FakeObjectStore.beforeRename = (from, to) -> {};
    }

    private void write(HadoopStorage.Content content) throws IOException {
        storage.write(storage.qualified("store:" + folder + "/a.png"), content, storage.qualified("store:" + folder));
    }

    private void assertOnlyFileHolds(String content) {
        assertThat(folder.toFile().list()).containsExactly("a.png");
        assertThat(folder.resolve("a.png")).hasContent(content);
    }

    @Test
    void aFileIsReplacedWhereRenameThrows() throws IOException {
        write(out -> out.write('n'));
        assertOnlyFileHolds("n");
    }

    @Test
    void aReplacedFileKeepsItsMode() throws IOException {
        Path file =
                Files.setPosixFilePermissions(folder.resolve("a.png"), PosixFilePermissions.fromString("rw-------"));
        storage.write(storage.qualified("file:" + file), out -> out.write('n'), storage.qualified("file:" + folder));
        assertThat(file).hasContent("n");
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aFailedWriteLeavesOnlyTheOldFile() {
        assertThatThrownBy(() -> write(out -> {
                    throw new IOException("no room");
                }))
                .hasMessage("no room");
        assertOnlyFileHolds("old");
    }

    @Test
    void aFailedRenameLeavesOnlyTheOldFile() {
        AtomicBoolean once = new AtomicBoolean(true);
        FakeObjectStore.renameFails = (from, to) -> to.getName().equals("a.png") && once.getAndSet(false);
        assertThatThrownBy(() -> write(out -> out.write('n'))).hasMessage("the store is down");
        assertOnlyFileHolds("old");
    }

    @Test
    void theStateOutlivesAFailureWhileItIsReplaced() throws IOException {
        Files.writeString(folder.resolve(".lensfx-state"), "lensfx-state 1\nearlier\n");
        SharedBatchState sharedState = new SharedBatchState(storage, storage.qualified("store:" + folder));
        sharedState.writeSegment("later\n");
        FakeObjectStore.renameFails = (from, to) -> to.getName().equals(".lensfx-state");
        assertThatThrownBy(sharedState::merge).hasMessage("the store is down");
        resetFaults();
        sharedState.merge();
        assertThat(Files.readAllLines(folder.resolve(".lensfx-state")))
                .startsWith("lensfx-state 2")
                .filteredOn(line -> !line.startsWith("changed "))
                .containsExactlyInAnyOrder("lensfx-state 2", "earlier", "defaults=2", "later");
    }

    /** The other attempt moves the old file aside, or puts its own in place, before any of this one's renames. */
    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "2, 3", "0, 1", "0, 2", "0, 3"})
    void twoAttemptsAtOneOutputLeaveItWhole(int movesAsideAt, int finishesAt) throws IOException {
        AtomicInteger renames = new AtomicInteger();
        FakeObjectStore.beforeRename = (from, to) -> {
            int count = renames.incrementAndGet();
            try {
                if (count == movesAsideAt) {
                    Files.delete(folder.resolve("a.png"));
                } else if (count == finishesAt) {
                    Files.writeString(folder.resolve("a.png"), "n");
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        };
        write(out -> out.write('n'));
        assertOnlyFileHolds("n");
    }
}
