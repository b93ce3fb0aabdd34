package dev.lensfx.internal.batch;

import static dev.lensfx.Pictures.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.lensfx.Fixtures;
import dev.lensfx.LensFxException;
import dev.lensfx.batch.Batch;
import dev.lensfx.batch.Recipe;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a batch reads from the disk, and what it leaves there when it is cut short. */
class BatchFileAccessTest {
    @TempDir
    Path folder;

    @Test
    void aFullDiskStopsTheRun() throws IOException {
        int threads = Runtime.getRuntime().availableProcessors() + 1;
        for (int index = 0; index < 3 * threads; index++) {
            Files.createFile(folder.resolve(index + ".png"));
        }
        AtomicInteger tried = new AtomicInteger();
        Recipe full = shot -> {
            tried.incrementAndGet();
            throw new LensFxException("cannot write", new AtomicFile.DiskFullException(new IOException()));
        };
        assertThatThrownBy(
                        () -> Batch.of(List.of(folder), folder.resolve("out")).run("full", full, TestDevice.fastest()))
                .hasMessageContaining("is full");
        assertThat(tried).hasValueBetween(1, threads);
    }

    @Test
    void twoRunsIntoOneNewFolderKeepEachOthersLines() throws IOException {
        BatchStateFile first = new BatchStateFile(folder);
        BatchStateFile second = new BatchStateFile(folder);
        first.add("a\n");
        second.add("b\n");
        assertThat(Files.readAllLines(folder.resolve(BatchState.FILE_NAME)))
                .containsExactly("lensfx-state 2", BatchState.DEFAULTS, "a", "b");
    }

    static final class AppendingProcess {
        public static void main(String[] words) {
            for (int line = 0; line < 100; line++) {
                new AppendOnlyFile(Path.of(words[0])).append("x".repeat(99) + "\n");
            }
        }
    }

    @Test
    void aFailedAppendLeavesNoTornLine() throws IOException {
        Path file = folder.resolve("lines");
        List<String> command = new ArrayList<>(List.of("bash", "-c", "ulimit -f 4 && exec \"$@\"", "-"));
        command.addAll(Fixtures.java(AppendingProcess.class, file.toString()));
        assertThat(Fixtures.run(command, Map.of()).output()).contains("cannot write");
        assertThat(Files.readString(file)).endsWith("x\n");
    }

    static final class StallingProcess {
        public static void main(String[] words) throws IOException {
            AtomicFile.abandonOnExit();
            AtomicFile.write(Path.of(words[0]), new InputStream() {
                @Override
                public int read() {
                    System.out.println("writing");
                    new Semaphore(0).acquireUninterruptibly();
                    return -1;
                }

                @Override
                public int read(byte[] into, int offset, int length) {
                    return read();
                }
            });
        }
    }

    @Test
    void aSignalLeavesNoPartialFile() throws IOException, InterruptedException {
        Process process = new ProcessBuilder(Fixtures.java(StallingProcess.class, folder + "/a.png")).start();
        try {
            assertThat(process.inputReader().readLine()).isEqualTo("writing");
            assertThat(folder).isNotEmptyDirectory();
        } finally {
            process.destroy();
        }
        process.waitFor();
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"png", "jpg", "tif", "bmp", "pfm", "exr", "ppm", "hdr"})
    void thePixelCountIsReadWithoutLoadingTheFile(String extension) throws IOException {
        Path file = folder.resolve("a." + extension);
        Images.write(noise(700, 600, 3, SampleType.UINT8), file);
        Files.write(file, new byte[20 << 20], StandardOpenOption.APPEND);
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = thread.getCurrentThreadAllocatedBytes();
        assertThat(PictureFiles.pixelsIn(file)).isEqualTo(700 * 600);
        assertThat(thread.getCurrentThreadAllocatedBytes() - before).isLessThan(10 << 20);
    }
}
