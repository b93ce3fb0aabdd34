package dev.lensfx.internal.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheFolderTest {
    @TempDir
    Path shared;

    @Test
    void theTemporaryCacheIsPrivateAndLasts() throws IOException {
        Path cache = CacheFolder.privateIn(shared);
        assertThat(CacheFolder.privateIn(shared)).isEqualTo(cache);
        assertThat(Files.getPosixFilePermissions(cache)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        assertThat(shared.toFile().list()).hasSize(1);
    }

    @Test
    void aFolderThatOthersCanWriteOrALinkIsNotUsed() throws IOException {
        Path cache = CacheFolder.privateIn(shared);
        Path elsewhere = Files.createTempDirectory(shared, "elsewhere");
        Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertThat(CacheFolder.privateIn(shared)).isNotEqualTo(cache).isEmptyDirectory();
        Files.delete(cache);
        Files.createSymbolicLink(cache, elsewhere);
        assertThat(CacheFolder.privateIn(shared).toRealPath()).isNotEqualTo(elsewhere.toRealPath());
    }

    @Test
    void anotherUsersFolderIsNotUsed() throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"), "only root can give a folder away");
        Path cache = CacheFolder.privateIn(shared);
        Files.setAttribute(cache, "unix:uid", 12345);
        assertThat(CacheFolder.privateIn(shared)).isNotEqualTo(cache);
    }
}
