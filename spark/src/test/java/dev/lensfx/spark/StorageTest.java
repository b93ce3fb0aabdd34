package dev.lensfx.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
    @TempDir
    Path folder;

    private final Storage storage = new Storage(new Configuration());

    @BeforeEach
    void makeFile() throws IOException {
        storage.configuration().set("fs.store.impl", StoreLike.class.getName());
        Files.writeString(folder.resolve("a.png"), "old");
    }

    @AfterEach
    void mend() {
        StoreLike.renameFails = (from, to) -> false;
    }

    private void write(Storage.Content content) throws IOException {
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
        StoreLike.renameFails = (from, to) -> to.getName().equals("a.png") && once.getAndSet(false);
        assertThatThrownBy(() -> write(out -> out.write('n'))).hasMessage("the store is down");
        assertOnlyFileHolds("old");
    }

    @Test
    void theStateOutlivesAFailureWhileItIsReplaced() throws IOException {
        Files.writeString(folder.resolve(".lensfx-state"), "lensfx-state 1\nearlier\n");
        Ledger ledger = new Ledger(storage, storage.qualified("store:" + folder));
        ledger.record("later\n");
        StoreLike.renameFails = (from, to) -> to.getName().equals(".lensfx-state");
        assertThatThrownBy(ledger::settle).hasMessage("the store is down");
        mend();
        ledger.settle();
        assertThat(Files.readAllLines(folder.resolve(".lensfx-state")))
                .startsWith("lensfx-state 1")
                .containsExactlyInAnyOrder("lensfx-state 1", "earlier", "later");
    }
}
