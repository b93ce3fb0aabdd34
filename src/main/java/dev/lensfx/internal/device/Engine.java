package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.system.NativeCleaner;
import java.lang.ref.Cleaner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An open device with one kernel set. One that nobody can reach any more frees the device's memory by itself. */
public final class Engine implements AutoCloseable {

    private final ComputeDevice device;
    private final KernelSet kernels;
    private final @Nullable KernelProfiler profiler;
    private final LaunchBudget launchBudget = new LaunchBudget();
    private CommandQueue queue;
    private Cleaner.Cleanable release;
    private boolean closed;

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
        this.profiler = profiler;
        this.queue = CommandQueue.open(device, profiler);
        this.release = NativeCleaner.CLEANER.register(this, queue::close);
    }

    public ComputeDevice device() {
        return device;
    }

    public KernelSet kernels() {
        return kernels;
    }

    /** It stays open only while this engine can be reached, and until the engine is opened again. */
    public synchronized CommandQueue queue() {
        return queue;
    }

    /** See {@link CommandQueue#frame}. The queue stays the same meanwhile. */
    synchronized <T> T frame(Supplier<T> work) {
        return queue.frame(work);
    }

    /** Replaces the context, which stays dead once its device has been suspended or reset. */
    synchronized void reopen() {
        if (!closed) {
            CommandQueue fresh = CommandQueue.open(device, profiler);
            release.clean();
            queue = fresh;
            release = NativeCleaner.CLEANER.register(this, fresh::close);
        }
    }

    boolean usesImages() {
        return kernels == KernelSet.IMAGE;
    }

    LaunchBudget launchBudget() {
        return launchBudget;
    }

    @Override
    public synchronized void close() {
        closed = true;
        release.clean();
    }
}
