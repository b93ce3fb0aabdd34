package dev.lensfx.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.TestDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevicesTest {

    @Test
    void devicesOfOneKindAreRankedByTheirComputeUnits() {
        ComputeDevice any = TestDevice.fastestEngine().device();
        BiFunction<ComputeDevice.DeviceKind, Integer, ComputeDevice> device =
                (kind, units) -> any.with(0, kind, new DeviceLimits(units, 256, 1, 1, 1, 1));

        assertThat(Devices.ranked(List.of(
                        device.apply(ComputeDevice.DeviceKind.CPU, 128),
                        device.apply(ComputeDevice.DeviceKind.DEDICATED_GPU, 10),
                        device.apply(ComputeDevice.DeviceKind.INTEGRATED_GPU, 96),
                        device.apply(ComputeDevice.DeviceKind.DEDICATED_GPU, 80))))
                .map(ranked -> ranked.index() + ":" + ranked.limits().computeUnits())
                .containsExactly("0:80", "1:10", "2:96", "3:128");
    }

    @Test
    void nvidiasLibraryWithoutItsListGetsTheLineThatListsIt(@TempDir Path folder) throws IOException {
        assertThat(UnlistedDriver.advice(List.of(folder), folder)).isEmpty();
        Files.createFile(folder.resolve("libnvidia-opencl.so.1"));
        assertThat(UnlistedDriver.advice(List.of(folder), folder).orElseThrow())
                .endsWith("echo libnvidia-opencl.so.1 > " + folder.resolve("nvidia.icd"));
        Files.createFile(folder.resolve("nvidia.icd"));
        assertThat(UnlistedDriver.advice(List.of(folder), folder)).isEmpty();
    }
}
