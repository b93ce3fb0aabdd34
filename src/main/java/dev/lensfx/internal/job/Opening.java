package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.Device;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.EffectAccess;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Lineup;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.opencl.BuildFailure;
import dev.lensfx.internal.opencl.Compiling;
import dev.lensfx.internal.opencl.Profile;
import dev.lensfx.internal.system.Background;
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
public final class Opening implements AutoCloseable {
    private final List<Profile> profiles = new CopyOnWriteArrayList<>();
    /** All that has been opened, each with what may follow it. */
    private final Map<LensFx, Lineup> lineups = new ConcurrentHashMap<>();

    private final Work work;
    private final Consumer<String> warnings;
    private final @Nullable KernelSet kernels;
    private final boolean timed;
    private final boolean all;
    private final Background<List<LensFx>> opened;

    /**
     * Starts to open.
     *
     * @param name of a device, or {@code all}; null for the best
     * @param timed whether {@link #profile} is wanted
     */
    public Opening(
            Work work,
            boolean needed,
            @Nullable String name,
            @Nullable KernelSet kernels,
            boolean timed,
            Consumer<String> warnings) {
        this.work = work;
        this.warnings = warnings;
        this.kernels = kernels;
        this.timed = timed;
        this.all = "all".equalsIgnoreCase(name);
        this.opened = Background.start("lensfx-open", () -> needed ? open(name) : List.of());
    }

    public static Opening ofBest(Work work, boolean needed) {
        return new Opening(work, needed, null, null, false, warning -> Log.debug(Opening.class, warning, null));
    }

    private List<LensFx> open(@Nullable String name) {
        Device first = name == null || all ? Device.best() : Device.find(name);
        if (!all) {
            return List.of(open(name == null ? Device.all() : List.of(first)));
        }
        List<LensFx> devices = new ArrayList<>();
        for (Device device : Device.all()) {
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

    private LensFx open(List<Device> choices) {
        Lineup lineup = new Lineup(choices, kernels, this::open);
        LensFx fx = lineup.next(warnings);
        lineups.put(fx, lineup);
        return fx;
    }

    private @Nullable LensFx spareFor(LensFx failed) {
        Lineup lineup = Objects.requireNonNull(lineups.get(failed));
        LensFx spare = lineup.spare();
        if (spare != null) {
            lineups.put(spare, lineup);
        }
        return spare;
    }

    private LensFx open(Device device, KernelSet set) {
        Profile profile = timed ? new Profile() : null;
        LensFx fx = EffectAccess.DOOR.open().open(device, set, profile);
        try {
            // PoCL compiles each kernel again at its first launch, so the whole rehearsal counts.
            Compiling.during(() -> {
                work.rehearse(fx);
                return fx;
            });
        } catch (BuildFailure failure) {
            Log.debug(Opening.class, "The first picture will meet this again, and have it handled", failure);
        } catch (RuntimeException failure) {
            fx.close();
            throw failure;
        }
        if (profile != null) {
            // The rehearsal is no part of a picture's time.
            profile.drain();
            profiles.add(profile);
        }
        return fx;
    }

    /** Whether the devices are open and their kernels loaded, or that has failed. */
    public boolean isDone() {
        return opened.isDone();
    }

    public Devices devices() {
        return new Devices(opened::await, all ? opened.await().size() : 1, this::spareFor);
    }

    /** The work for a run's only picture, after which the devices free their memory while the picture is encoded. */
    public Work closingAfter(Work only) {
        return (take, means) -> {
            Image result = only.render(take, means);
            new Thread(this::close, "lensfx-close").start();
            return result;
        };
    }

    /** Every device's commands so far, if they were timed. */
    public List<Profile.Entry> profile() {
        List<Profile.Entry> entries = new ArrayList<>();
        if (!opened.awaitOrElse(List.of()).isEmpty()) {
            profiles.forEach(profile -> entries.addAll(profile.drain()));
        }
        return entries;
    }

    /** Waits for the opening too: a process that exits inside a driver's start-up can crash. */
    @Override
    public void close() {
        opened.finish();
        lineups.keySet().forEach(LensFx::close);
    }
}
