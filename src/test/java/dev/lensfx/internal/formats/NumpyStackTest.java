package dev.lensfx.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.LensFxException;
import dev.lensfx.io.SyntheticFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damaged arrays of a video's maps. */
class NumpyStackTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"npy", "npz"})
    void aDamagedFileIsReadOrRefusedByName(String extension) throws IOException {
        byte[] array = SyntheticFiles.npy("|u1", false, "(5, 6, 7)", new byte[5 * 6 * 7]);
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(zipped)) {
            ZipEntry entry = new ZipEntry("depths.npy");
            entry.setTime(0);
            zip.putNextEntry(entry);
            zip.write(array);
        }
        Path file = folder.resolve("all." + extension);
        Random random = new Random(1);
        int read = 0;
        int refused = 0;
        for (int round = 0; round < 400; round++) {
            byte[] damaged = extension.equals("npy") ? array.clone() : zipped.toByteArray();
            damaged[random.nextInt(damaged.length)] = (byte) (random.nextBoolean() ? '9' : random.nextInt());
            Files.write(
                    file, random.nextInt(8) == 0 ? Arrays.copyOf(damaged, random.nextInt(damaged.length)) : damaged);
            try (NumpyStack stack = NumpyStack.open(file, 5, ReadSettings.DEFAULT)) {
                for (int frame = 0; stack != null && frame < stack.count(); frame++) {
                    read += stack.next().channels();
                }
            } catch (LensFxException refusal) {
                assertThat(refusal).hasMessageStartingWith("cannot read " + file);
                refused++;
            }
        }
        assertThat(read).isPositive();
        assertThat(refused).isPositive();
    }
}
