package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.TestDevice;
import dev.lensfx.internal.device.ComputeDevice;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceCheckCommandTest {
    @Test
    void bothKernelSetsOfADeviceAgreeOnEveryEffect() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, StandardCharsets.UTF_8);
        ComputeDevice device = TestDevice.POCL_VECTOR.engine().device();
        int status = DeviceCheckCommand.run(new Console(stream, stream, false, false), List.of(device), true);
        String table = printed.toString(StandardCharsets.UTF_8);
        assertThat(table)
                .contains(device.name())
                .containsPattern("241x135 +lens +\\d+\\.\\d +0\\.00\\d+ +ok")
                .endsWith("all passed\n");
        assertThat(table.lines().filter(line -> line.endsWith(" ok"))).hasSize(2 * 11);
        assertThat(status).isZero();
    }
}
