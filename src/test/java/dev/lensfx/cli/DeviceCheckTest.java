package dev.lensfx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.effect.Device;
import dev.lensfx.effect.Target;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceCheckTest {
    @Test
    void bothKernelSetsOfADeviceAgreeOnEveryEffect() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, StandardCharsets.UTF_8);
        Device device = Target.POCL_VECTOR.fx().device();
        int status = DeviceCheck.run(new Console(stream, stream, false, false), List.of(device), 240, 135);
        String table = printed.toString(StandardCharsets.UTF_8);
        assertThat(table)
                .contains(device.name())
                .containsPattern("240x135 +lens +\\d+\\.\\d +0\\.00\\d+ +ok")
                .endsWith("all passed\n");
        assertThat(table.lines().filter(line -> line.endsWith(" ok")))
                .hasSameSizeAs(table.lines()
                        .filter(line -> line.endsWith(" reference"))
                        .toList());
        assertThat(status).isZero();
    }
}
