package dev.lensfx.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.TestDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** PoCL stands in for a GPU whose driver has no cache. */
class ProgramBinariesTest {

    private static final ProgramSource SOURCE =
            new ProgramSource("image", "read_rate.cl", "", "-D LANES=1 -D MARGIN=16 -D CHANNELS=3 -D NATIVE_CPU=0");

    private static final FileTime OLD = FileTime.fromMillis(1000);

    private final ComputeDevice pocl = TestDevice.POCL_VECTOR.engine().device();

    private ComputeDevice gpu(String driver) {
        return new ComputeDevice(
                0,
                pocl.platformId(),
                pocl.id(),
                "a test's GPU",
                pocl.platform(),
                driver,
                ComputeDevice.DeviceKind.DEDICATED_GPU,
                1,
                pocl.limits());
    }

    private static void build(ComputeDevice device) {
        try (CommandQueue queue = CommandQueue.open(device, null)) {
            assertThat(queue.kernel(SOURCE, "read_square").workGroupLimit()).isPositive();
        }
    }

    @Test
    void aProgramIsCompiledOnceAndAgainIfItsFileIsDamagedOrRefused() throws IOException {
        ComputeDevice device = gpu(UUID.randomUUID().toString());
        ProgramBinaries binaries = ProgramBinaries.inCache(device);
        Path file = binaries.fileOf(SOURCE);
        try {
            build(device);
            Files.setLastModifiedTime(file, OLD);
            build(device);
            assertThat(Files.getLastModifiedTime(file)).isEqualTo(OLD);

            byte[] damaged = Files.readAllBytes(file);
            damaged[damaged.length / 2]++;
            Files.write(file, damaged);
            assertThat(binaries.read(SOURCE)).isEmpty();
            build(device);
            assertThat(binaries.read(SOURCE)).isPresent();

            binaries.write(SOURCE, new byte[64]);
            build(device);
            assertThat(binaries.read(SOURCE).orElseThrow()).hasSizeGreaterThan(64);
        } finally {
            Files.deleteIfExists(file);
        }
    }

    @Test
    void anotherDriverSourceOrOptionHasAnotherFile() {
        assertThat(List.of(
                        ProgramBinaries.inCache(gpu("1")).fileOf(SOURCE),
                        ProgramBinaries.inCache(gpu("2")).fileOf(SOURCE),
                        ProgramBinaries.inCache(gpu("1"))
                                .fileOf(new ProgramSource("image", "box.cl", "", SOURCE.options())),
                        ProgramBinaries.inCache(gpu("1")).fileOf(new ProgramSource("image", "read_rate.cl", "", ""))))
                .doesNotHaveDuplicates();
    }
}
