package dev.lensfx.internal.engine;

import dev.lensfx.internal.opencl.ClDevice;
import dev.lensfx.internal.opencl.Limits;
import dev.lensfx.internal.opencl.Profile;
import dev.lensfx.internal.opencl.Queue;
import dev.lensfx.internal.system.Abandoned;
import java.lang.ref.Cleaner;
import org.jspecify.annotations.Nullable;

/** An open device with one kernel set. One that nobody can reach any more frees the device's memory by itself. */
public final class Engine implements AutoCloseable {

    private final Queue queue;
    private final boolean usesImages;
    private final boolean nativeCpu;
    private final boolean dedicatedGpu;
    private final int registerLanes;
    private final Cleaner.Cleanable release;

    /** Keeps within the given limits. With a profile, every command is timed. */
    public Engine(ClDevice device, Limits limits, boolean usesImages, @Nullable Profile profile) {
        this.usesImages = usesImages;
        this.nativeCpu = device.isNativeCpu();
        this.dedicatedGpu = device.isGpu() && !device.sharesHostMemory();
        this.registerLanes = device.registerLanes();
        this.queue = Queue.open(device, limits, profile);
        this.release = Abandoned.CLEANER.register(this, queue::close);
    }

    /** It stays open only while this engine can be reached. */
    public Queue queue() {
        return queue;
    }

    boolean usesImages() {
        return usesImages;
    }

    boolean isNativeCpu() {
        return nativeCpu;
    }

    int registerLanes() {
        return registerLanes;
    }

    boolean isDedicatedGpu() {
        return dedicatedGpu;
    }

    @Override
    public void close() {
        // Not only through the cleaner, which would let a second caller return while the first is still closing.
        queue.close();
        release.clean();
    }
}
