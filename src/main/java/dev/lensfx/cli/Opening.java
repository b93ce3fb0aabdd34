package dev.lensfx.cli;

import dev.lensfx.batch.Devices;
import dev.lensfx.effect.Device;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.opencl.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Opens the devices of a request on another thread, while the first files decode. */
final class Opening implements AutoCloseable {
    private final List<Profile> profiles = new ArrayList<>();
    private final CompletableFuture<List<LensFx>> opened;
    private final boolean all;

    Opening(Request request) {
        String name = request.option("device");
        KernelSet kernels = request.kernels();
        boolean timed = request.has("profile");
        this.all = "all".equalsIgnoreCase(name);
        this.opened = !request.usesDevice() || request.has("dry-run")
                ? CompletableFuture.completedFuture(List.of())
                : CompletableFuture.supplyAsync(
                        () -> open(name, kernels, timed), task -> new Thread(task, "lensfx-open").start());
    }

    private List<LensFx> open(@Nullable String name, @Nullable KernelSet kernels, boolean timed) {
        Device first = name == null || all ? Device.best() : Device.find(name);
        List<LensFx> devices = new ArrayList<>();
        for (Device device : all ? Device.all() : List.of(first)) {
            Profile profile = timed ? new Profile() : null;
            devices.add(LensFx.open(device, kernels == null ? device.defaultKernels() : kernels, profile));
            if (profile != null) {
                profiles.add(profile);
            }
        }
        return devices;
    }

    Devices devices() {
        return new Devices(this::await, all ? await().size() : 1);
    }

    private List<LensFx> await() {
        try {
            return opened.join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    /** Every device's commands so far, if the request asked for a profile. */
    List<Profile.Entry> profile() {
        List<Profile.Entry> entries = new ArrayList<>();
        if (opened.isDone()) {
            profiles.forEach(profile -> entries.addAll(profile.drain()));
        }
        return entries;
    }

    /** Waits for the opening too: a process that exits inside a driver's start-up can crash. */
    @Override
    public void close() {
        opened.exceptionally(failure -> List.of()).join().forEach(LensFx::close);
    }
}
