package dev.lensfx.cli;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.device.DeviceChoice;
import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that say how a job is run, and not what it does to a picture. */
public final class RunOptions {
    static final Setting<Integer> PORT = Setting.integer(
                    "port", "N", 0, 65535, "on 127.0.0.1; by default any that is free")
            .fixed();

    static final Setting<Boolean> NO_BROWSER = Setting.flag("no-browser", "only print the address");

    public static final Setting<Boolean> DRY_RUN =
            Setting.flag("dry-run", "only list the pictures, their maps and their outputs");

    public static final Setting<Boolean> FORCE = Setting.flag(
            "force", "render all again, and replace files that were changed or that lensfx has not written");

    public static final Setting<String> REPORT =
            Setting.text("report", "FILE", "write a line of JSON for each picture");

    public static final Setting<String> DEVICE =
            Setting.text("device", "INDEX|NAME|all", "see lensfx devices; by default the best");

    public static final Setting<KernelSet> KERNELS =
            Setting.choice("kernels", KernelSet.values(), "by default the set that suits the device");

    public static final Setting<Boolean> PROFILE = Setting.flag("profile", "print the time of each stage and kernel");

    static final Setting<Boolean> QUIET = Setting.flag("quiet", "print only errors");

    static final Setting<Boolean> VERBOSE = Setting.flag("verbose", "print stack traces");

    static final Setting<String> OUTPUT = Setting.text(
            "output",
            "OUT",
            "a file, whose extension sets the format, a folder, NAME.####.EXT, or - for standard output");

    static final List<Setting<?>> RUN = List.of(DRY_RUN, FORCE, REPORT, DEVICE, KERNELS, PROFILE, QUIET, VERBOSE);

    private RunOptions() {}

    /** Starts to open the devices that {@code options} choose, and to load the job's kernels. */
    static DeviceWarmup openDevices(SettingValues options, Pipeline pipeline, @Nullable Path first, Console console) {
        return new DeviceWarmup(
                new DeviceChoice(options.find(DEVICE), options.find(KERNELS)),
                pipeline.job().usesDevice() && !options.get(DRY_RUN),
                pipeline.warmUp(first),
                options.get(PROFILE),
                warning -> console.say("lensfx: warning: " + warning));
    }
}
