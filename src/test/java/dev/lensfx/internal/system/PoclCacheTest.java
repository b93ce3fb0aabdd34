package dev.lensfx.internal.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoclCacheTest {
    @TempDir
    Path folder;

    /** Bitcode with one block of 100 words, or an ELF library whose one section's entry ends the file. */
    private Path write(String name) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(412).order(ByteOrder.LITTLE_ENDIAN);
        if (name.endsWith(".bc")) {
            bytes.putInt(0xdec04342).putInt(1).putInt(100);
        } else {
            bytes.putInt(0x464c457f)
                    .put((byte) 2)
                    .putLong(0x28, 348)
                    .putShort(0x3a, (short) 64)
                    .putShort(0x3c, (short) 1);
        }
        return Files.write(Files.createDirectories(folder.resolve("AB/HASH")).resolve(name), bytes.array());
    }

    @ParameterizedTest
    @ValueSource(strings = {"program.bc", "kernel.so"})
    void onlyADamagedFileIsDeleted(String name) throws IOException {
        PoclCache cache = new PoclCache(folder);
        Path file = write(name);
        byte[] whole = Files.readAllBytes(file);
        for (byte[] damaged : List.of(new byte[0], new byte[412], Arrays.copyOf(whole, 400))) {
            Files.write(file, damaged);
            cache.check();
            assertThat(file).doesNotExist();
        }
        write(name);
        cache.check();
        Files.setLastModifiedTime(file, FileTime.fromMillis(1000));
        cache.check();
        assertThat(file).exists();
        whole[200] = 1;
        Files.write(file, whole);
        cache.check();
        assertThat(file).doesNotExist();
    }
}
