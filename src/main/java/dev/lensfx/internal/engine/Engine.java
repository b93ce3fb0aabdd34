package dev.lensfx.internal.engine;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.opencl.CommandQueue;
import dev.lensfx.internal.opencl.ComputeDevice;
import dev.lensfx.internal.opencl.KernelProfiler;
import dev.lensfx.internal.system.NativeCleaner;
import java.lang.ref.Cleaner;
import org.jspecify.annotations.Nullable;

/** An open device with one kernel set. One that nobody can reach any more frees the device's memory by itself. */
public final class Engine implements AutoCloseable {

    private final CommandQueue queue;
    private final ComputeDevice device;
    private final KernelSet kernels;
    private final boolean nativeCpu;
    private final int registerLanes;
    private final Cleaner.Cleanable release;

    public Engine(ComputeDevice device, KernelSet kernels) {
        this(device, kernels, null);
    }

    /** With a profiler, every command is timed. */
    public Engine(ComputeDevice device, KernelSet kernels, @Nullable KernelProfiler profiler) {
        if (kernels == KernelSet.IMAGE && device.limits().imageSide() == 0) {
            throw new LensFxException(device.name() + " does not support images: use the vector kernels");
        }
        this.device = device;
        this.kernels = kernels;
        this.nativeCpu = device.handle().isNativeCpu();
        this.registerLanes = device.handle().registerLanes();
        this.queue = CommandQueue.open(device.handle(), device.limits(), profiler);
        this.release = NativeCleaner.CLEANER.register(this, queue::close);
    }

    public ComputeDevice device() {
        return device;
    }

    public KernelSet kernels() {
        return kernels;
    }

    /** It stays open only while this engine can be reached. */
    public CommandQueue queue() {
        return queue;
    }

    boolean usesImages() {
        return kernels == KernelSet.IMAGE;
    }

    boolean isNativeCpu() {
        return nativeCpu;
    }

    int registerLanes() {
        return registerLanes;
    }

    boolean isDedicatedGpu() {
        return device.isGpu() && !device.handle().sharesHostMemory();
    }

    @Override
    public void close() {
        // Not only through the cleaner, which would let a second caller return while the first is still closing.
        queue.close();
        release.clean();
    }
}
