package dev.lensfx.cli;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.device.ComputeDevice;
import dev.lensfx.internal.device.UnlistedDriver;
import dev.lensfx.internal.job.DeviceSelfTest;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Text;
import java.io.PrintStream;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** {@code lensfx devices --check}: a table to paste into a bug report. */
final class DeviceCheckCommand {
    static final Setting<Boolean> CHECK = Setting.flag("check", "check and time each effect on each device");

    private static final String COLUMNS = "%-6s  %-7s  %-9s  %-11s  %9s  %10s  %s%n";

    private final PrintStream out;
    private final Set<String> errors = new LinkedHashSet<>();
    private int failed;

    private DeviceCheckCommand(PrintStream out) {
        this.out = out;
    }

    /** Returns the exit status. An emulator gets the small picture in any case. */
    static int run(Console console, List<ComputeDevice> devices, boolean small) {
        PrintStream out = console.out();
        out.println(Console.version()
                + ", Java " + System.getProperty("java.version") + ", " + System.getProperty("os.name") + " "
                + System.getProperty("os.version") + " " + System.getProperty("os.arch"));
        devices.forEach(device -> out.println(device.describe()));
        out.printf("%n" + COLUMNS, "device", "kernels", "size", "effect", "ms", "difference", "result");
        DeviceCheckCommand check = new DeviceCheckCommand(out);
        Map<Boolean, DeviceSelfTest> bySize = new HashMap<>();
        // CPU runtimes go first, since they are the ones that the tests hold to the slow reference.
        for (ComputeDevice device : devices.stream()
                .sorted(Comparator.comparing(one -> !one.isNativeCpu()))
                .toList()) {
            DeviceSelfTest selfTest = bySize.computeIfAbsent(small || device.isEmulated(), DeviceSelfTest::new);
            for (KernelSet kernels : DeviceSelfTest.setsOf(device)) {
                selfTest.run(device, kernels, row -> check.print(device, kernels, selfTest.size(), row));
            }
        }
        UnlistedDriver.advice(devices).ifPresent(advice -> out.printf("%n%s%n", advice));
        check.errors.forEach(error -> out.printf("%n%s%n", error));
        out.printf("%n%s%n", check.failed == 0 ? "all passed" : check.failed + " failed");
        return check.failed == 0 ? 0 : Console.FAILED;
    }

    private void print(ComputeDevice device, KernelSet kernels, String size, DeviceSelfTest.EffectResult row) {
        String error = row.error();
        if (error != null) {
            errors.add(device.index() + ", " + Text.word(kernels) + ": " + error);
        }
        failed += row.passes() ? 0 : 1;
        out.printf(
                COLUMNS,
                device.index(),
                Text.word(kernels),
                size,
                row.effect(),
                error == null ? String.format(Locale.ROOT, "%.1f", row.milliseconds()) : "-",
                error == null ? String.format(Locale.ROOT, "%.5f", row.difference()) : "-",
                error != null ? "ERROR" : row.passes() ? "ok" : "DIFFERS");
    }
}
