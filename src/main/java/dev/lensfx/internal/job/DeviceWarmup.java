package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.image.Image;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.opencl.CompileNotifier;
import dev.lensfx.internal.opencl.ComputeDevice;
import dev.lensfx.internal.opencl.KernelBuildException;
import dev.lensfx.internal.opencl.KernelProfiler;
import dev.lensfx.internal.render.DeviceFallback;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Log;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens devices and loads a job's kernels on another thread, while the first files decode. */
public final class DeviceWarmup implements AutoCloseable {
    private final List<KernelProfiler> profiles = new CopyOnWriteArrayList<>();
    /** Every engine that has been opened, with the alternatives to try if its kernels do not build. */
    private final Map<Engine, DeviceFallback> fallbacks = new ConcurrentHashMap<>();

    private final ImageOperation operation;
    private final Consumer<String> warnings;
    private final @Nullable KernelSet kernels;
    private final boolean timed;
    private final boolean all;
    private boolean hasGainMap;
    private final BackgroundTask<List<Engine>> opened;

    /**
     * Starts to open the devices, unless they are not {@code needed}.
     *
     * @param picture the first one, if that is known, to tell which kernels to load
     * @param name of a device, or {@code all}; null for the best
     * @param timed whether {@link #profile} is wanted
     */
    public DeviceWarmup(
            ImageOperation operation,
            @Nullable Path picture,
            boolean needed,
            @Nullable String name,
            @Nullable KernelSet kernels,
            boolean timed,
            Consumer<String> warnings) {
        this.operation = operation;
        this.warnings = warnings;
        this.kernels = kernels;
        this.timed = timed;
        this.all = "all".equalsIgnoreCase(name);
        this.opened = BackgroundTask.start("lensfx-open", () -> needed ? open(name, picture) : List.of());
    }

    public static DeviceWarmup ofBest(ImageOperation operation, boolean needed) {
        return new DeviceWarmup(operation, null, needed, null, null, false, DeviceWarmup::log);
    }

    /** Opens devices that are never closed, for a process that renders many jobs. Throws if none can be opened. */
    public static DevicePool openShared(@Nullable String name, @Nullable KernelSet kernels) {
        ImageOperation nothing = (context, target) -> context.picture();
        DeviceWarmup warmup = new DeviceWarmup(nothing, null, true, name, kernels, false, DeviceWarmup::log);
        warmup.opened.await();
        return warmup.devices();
    }

    private static void log(String warning) {
        Log.debug(DeviceWarmup.class, warning, null);
    }

    private List<Engine> open(@Nullable String name, @Nullable Path picture) {
        hasGainMap = picture != null && PictureFiles.hasGainMap(picture);
        ComputeDevice first = name == null || all ? ComputeDevice.best() : ComputeDevice.find(name);
        if (!all) {
            return List.of(open(name == null ? ComputeDevice.all() : List.of(first)));
        }
        List<Engine> devices = new ArrayList<>();
        for (ComputeDevice device : ComputeDevice.all()) {
            try {
                devices.add(open(List.of(device)));
            } catch (LensFxException failure) {
                warnings.accept("leaving out " + device.name() + ": " + failure.getMessage());
            }
        }
        if (devices.isEmpty()) {
            throw new LensFxException("none of the OpenCL devices works");
        }
        return devices;
    }

    private Engine open(List<ComputeDevice> choices) {
        DeviceFallback fallback = new DeviceFallback(choices, kernels, this::open);
        Engine engine = fallback.next(warnings);
        fallbacks.put(engine, fallback);
        return engine;
    }

    private @Nullable Engine replacementFor(Engine failed) {
        DeviceFallback fallback = Objects.requireNonNull(fallbacks.get(failed));
        Engine replacement = fallback.nextOrNull();
        if (replacement != null) {
            fallbacks.put(replacement, fallback);
        }
        return replacement;
    }

    private Engine open(ComputeDevice device, KernelSet set) {
        KernelProfiler profile = timed ? new KernelProfiler() : null;
        Engine engine = new Engine(device, set, profile);
        try {
            // PoCL compiles each kernel again at its first launch, so the whole warm-up may be compile time.
            CompileNotifier.during(() -> {
                operation.warmUp(engine, hasGainMap);
                return engine;
            });
        } catch (KernelBuildException failure) {
            Log.debug(DeviceWarmup.class, "The first picture will fail in the same way, and then fall back", failure);
        } catch (RuntimeException failure) {
            engine.close();
            throw failure;
        }
        if (profile != null) {
            // Drops the warm-up's timings, which belong to no picture.
            profile.drain();
            profiles.add(profile);
        }
        return engine;
    }

    /** Whether the devices are open and their kernels loaded, or that has failed. */
    public boolean isDone() {
        return opened.isDone();
    }

    public DevicePool devices() {
        return new DevicePool(opened::await, all ? opened.await().size() : 1, this::replacementFor);
    }

    /** Wraps the operation of a run with one picture, so that the devices free their memory while it is encoded. */
    public ImageOperation closingAfter(ImageOperation only) {
        return (context, target) -> {
            Image result = only.render(context, target);
            new Thread(this::close, "lensfx-close").start();
            return result;
        };
    }

    /** Every device's commands so far, if they were timed. */
    public List<KernelProfiler.Timing> profile() {
        List<KernelProfiler.Timing> entries = new ArrayList<>();
        if (!opened.awaitOrElse(List.of()).isEmpty()) {
            profiles.forEach(profile -> entries.addAll(profile.drain()));
        }
        return entries;
    }

    /** Waits for the opening too: a process that exits inside a driver's start-up can crash. */
    @Override
    public void close() {

        opened.finish();
        fallbacks.keySet().forEach(Engine::close);
    }
}
