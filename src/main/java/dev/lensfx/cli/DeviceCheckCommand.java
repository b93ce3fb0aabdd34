package dev.lensfx.cli;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.job.DeviceSelfTest;
import dev.lensfx.internal.opencl.ComputeDevice;
import dev.lensfx.internal.opencl.Devices;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Text;
import java.io.PrintStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** {@code lensfx devices --check}: a table to paste into a bug report. */
final class DeviceCheckCommand {
    static final Setting<Boolean> CHECK =
            Setting.flag("check", "compare and time each effect on each device and kernel set");

    private static final int WIDTH = 1920;
    private static final int HEIGHT = 1080;
    /** Software emulators of a GPU are slow, so each side of their picture is divided by this. */
    private static final int EMULATOR_DOWNSCALE = 8;

    private static final String COLUMNS = "%-6s  %-7s  %-9s  %-11s  %9s  %10s  %s%n";

    private final PrintStream out;
    private final Set<String> errors = new LinkedHashSet<>();
    private int failed;

    private DeviceCheckCommand(PrintStream out) {
        this.out = out;
    }

    /** Returns the exit status. */
    static int run(Console console) {
        // Without any device this throws, with a message that says what to install.
        Devices.best();
        return run(console, Devices.all(), WIDTH, HEIGHT);
    }

    static int run(Console console, List<ComputeDevice> devices, int width, int height) {
        PrintStream out = console.out();
        out.println("lensfx "
                + Objects.requireNonNullElse(
                        DeviceCheckCommand.class.getPackage().getImplementationVersion(), "(unpackaged)")
                + ", Java " + System.getProperty("java.version") + ", " + System.getProperty("os.name") + " "
                + System.getProperty("os.version") + " " + System.getProperty("os.arch"));
        devices.forEach(device -> out.println(device.describe()));
        out.printf("%n" + COLUMNS, "device", "kernels", "size", "effect", "ms", "difference", "result");
        DeviceCheckCommand check = new DeviceCheckCommand(out);
        List<ComputeDevice> ordered = DeviceSelfTest.inOrder(devices);
        List<ComputeDevice> emulated =
                ordered.stream().filter(DeviceSelfTest::isEmulated).toList();
        List<ComputeDevice> real = ordered.stream()
                .filter(device -> !DeviceSelfTest.isEmulated(device))
                .toList();
        check.table(real, List.of(), width, height);
        if (!emulated.isEmpty()) {
            check.table(emulated, real, width / EMULATOR_DOWNSCALE, height / EMULATOR_DOWNSCALE);
        }
        check.errors.forEach(error -> out.printf("%n%s%n", error));
        out.printf("%n%s%n", check.failed == 0 ? "all passed" : check.failed + " failed");
        return check.failed == 0 ? 0 : Main.FAILED;
    }

    /**
     * Prints a row for each effect on each device. The first of {@code references}, if any, runs first without being
     * printed, and the others are compared with its results.
     */
    private void table(List<ComputeDevice> devices, List<ComputeDevice> references, int width, int height) {
        DeviceSelfTest selfTest = new DeviceSelfTest(width, height);
        references.stream().limit(1).forEach(device -> selfTest.run(device, device.defaultKernels(), row -> {}));
        for (ComputeDevice device : devices) {
            for (KernelSet kernels : DeviceSelfTest.setsOf(device)) {
                selfTest.run(device, kernels, row -> print(device, kernels, Text.size(width, height), row));
            }
        }
    }

    private void print(ComputeDevice device, KernelSet kernels, String size, DeviceSelfTest.EffectResult row) {
        String error = row.error();
        boolean compared = !Double.isNaN(row.difference());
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
                compared ? String.format(Locale.ROOT, "%.5f", row.difference()) : "-",
                error != null ? "ERROR" : !row.passes() ? "DIFFERS" : compared ? "ok" : "reference");
    }
}
