package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Log;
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

    private static final Map<DeviceChoice, DevicePool> SHARED = new ConcurrentHashMap<>();

    private final List<KernelProfiler> profiles = new CopyOnWriteArrayList<>();

    /** Every engine that has been opened, with the alternatives to try if it fails. */
    private final Map<Engine, DeviceFallback> fallbacks = new ConcurrentHashMap<>();

    private final DeviceChoice choice;
    private final Consumer<Engine> warmUp;
    private final Consumer<String> warnings;
    private final boolean timed;
    private final BackgroundTask<List<Engine>> opened;

    /**
     * Starts to open the devices, unless they are not {@code needed}.
     *
     * @param warmUp loads the kernels that will be used
     * @param timed whether {@link #profile} is wanted
     */
    public DeviceWarmup(
            DeviceChoice choice, boolean needed, Consumer<Engine> warmUp, boolean timed, Consumer<String> warnings) {
        this.choice = choice;
        this.warmUp = warmUp;
        this.warnings = warnings;
        this.timed = timed;
        this.opened = BackgroundTask.start("lensfx-open", () -> needed ? open() : List.of());
    }

    public static DeviceWarmup ofBest(boolean needed, Consumer<Engine> warmUp) {
        return new DeviceWarmup(DeviceChoice.BEST, needed, warmUp, false, DeviceWarmup::log);
    }

    /** Devices that stay open for the life of a process that renders many jobs. Throws if none can be opened. */
    public static DevicePool shared(DeviceChoice choice, Consumer<String> warnings) {
        return SHARED.computeIfAbsent(choice, absent -> {
            DeviceWarmup warmup = new DeviceWarmup(choice, true, engine -> {}, false, warnings);
            warmup.opened.await();
            return warmup.devices();
        });
    }

    private static void log(String warning) {
        Log.debug(DeviceWarmup.class, warning, null);
    }

    private List<Engine> open() {
        String name = choice.name();
        if (name == null) {
            UnlistedDriver.advice(Devices.all()).ifPresent(warnings);
            return List.of(open(Devices.atLeastOne()));
        }
        if (!choice.isAll()) {
            return List.of(open(List.of(Devices.find(name))));
        }
        List<Engine> engines = new ArrayList<>();
        for (ComputeDevice device : Devices.atLeastOne()) {
            try {
                engines.add(open(List.of(device)));
            } catch (LensFxException failure) {
                warnings.accept("leaving out " + device.name() + ": " + failure.getMessage());
            }
        }
        if (engines.isEmpty()) {
            throw new LensFxException("none of the OpenCL devices works");
        }
        return engines;
    }

    private Engine open(List<ComputeDevice> choices) {
        DeviceFallback fallback = new DeviceFallback(choices, choice.kernels(), this::open);
        Engine engine = fallback.next(warnings);
        fallbacks.put(engine, fallback);
        return engine;
    }

    private @Nullable Engine replacementFor(Engine failed, DeviceException failure) {
        DeviceFallback fallback = Objects.requireNonNull(fallbacks.get(failed));
        Engine replacement = fallback.inPlaceOf(failed, failure);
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
                warmUp.accept(engine);
                return engine;
            });
        } catch (DeviceException failure) {
            Log.debug(DeviceWarmup.class, "The first picture will fail in the same way, and then recover", failure);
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
        int count = choice.isAll() ? opened.await().size() : 1;
        return new DevicePool(opened::await, count, this::replacementFor, System::nanoTime);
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
