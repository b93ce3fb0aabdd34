package dev.lensfx.cli;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Devices;
import dev.lensfx.batch.Job;
import dev.lensfx.effect.Device;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.internal.Background;
import dev.lensfx.opencl.Profile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens the devices of a request and loads its kernels on another thread, while the first files decode. */
final class Opening implements AutoCloseable {
    private final List<Profile> profiles = new ArrayList<>();
    private final Job job;
    private final Console console;
    private final @Nullable KernelSet kernels;
    private final boolean timed;
    private final boolean all;
    private final Background<List<LensFx>> opened;

    Opening(Request request, Job job, Console console) {
        String name = request.option("device");
        boolean needed = request.usesDevice() && !request.has("dry-run");
        this.job = job;
        this.console = console;
        this.kernels = request.kernels();
        this.timed = request.has("profile");
        this.all = "all".equalsIgnoreCase(name);
        this.opened = Background.start("lensfx-open", () -> needed ? open(name) : List.of());
    }

    private List<LensFx> open(@Nullable String name) {
        Device first = name == null || all ? Device.best() : Device.find(name);
        if (!all) {
            return List.of(open(first));
        }
        List<LensFx> devices = new ArrayList<>();
        for (Device device : Device.all()) {
            try {
                devices.add(open(device));
            } catch (LensFxException failure) {
                console.say("lensfx: warning: leaving out " + device.name() + ": " + failure.getMessage());
            }
        }
        if (devices.isEmpty()) {
            throw new LensFxException("none of the OpenCL devices works");
        }
        return devices;
    }

    private LensFx open(Device device) {
        Profile profile = timed ? new Profile() : null;
        LensFx fx = LensFx.open(device, kernels == null ? device.defaultKernels() : kernels, profile);
        try {
            job.rehearse(fx);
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

    Devices devices() {
        return new Devices(opened::await, all ? opened.await().size() : 1);
    }

    /** The job for a run's only picture, after which the devices free their memory while the picture is encoded. */
    Job closingAfter(Job only) {
        return (shot, means) -> {
            Image result = only.render(shot, means);
            new Thread(this::close, "lensfx-close").start();
            return result;
        };
    }

    /** Every device's commands so far, if the request asked for a profile. */
    List<Profile.Entry> profile() {
        List<Profile.Entry> entries = new ArrayList<>();
        if (!opened.awaitOrElse(List.of()).isEmpty()) {
            profiles.forEach(profile -> entries.addAll(profile.drain()));
        }
        return entries;
    }

    /** Waits for the opening too: a process that exits inside a driver's start-up can crash. */
    @Override
    public void close() {
        opened.awaitOrElse(List.of()).forEach(LensFx::close);
    }
}
