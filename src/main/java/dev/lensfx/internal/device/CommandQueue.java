package dev.lensfx.internal.device;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.nio.Buffer;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_event;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/**
 * One device's context and in-order queue, with its programs and memory. All work happens inside {@link #frame}, which
 * lets one thread in at a time: a kernel object holds its arguments, so two threads cannot share it.
 */
public final class CommandQueue implements AutoCloseable {
    /** After this long without a frame, the memory goes back to the device, which other programs share. */
    private static final Executor WHEN_IDLE = CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS);

    private interface Command {
        int enqueue(@Nullable cl_event event);
    }

    private final DeviceLimits limits;
    final cl_context context;
    private final cl_device_id deviceId;
    final cl_command_queue queue;
    private final ProgramCache programs;
    private final MemoryPool pool;
    private final ConstantTableCache tables;
    private final @Nullable KernelProfiler profile;
    /** The blocks that queued kernels may still read or write. */
    private final Set<cl_mem> inUse = Collections.newSetFromMap(new IdentityHashMap<>());
    /** A second queue, for uploads that need not wait for the kernels before them. */
    private @Nullable cl_command_queue uploadQueue;

    private long frames;
    private boolean closed;

    /** With a profile, every command is timed. */
    public static CommandQueue open(ComputeDevice device, @Nullable KernelProfiler profile) {
        return SignalGuard.around(() -> new CommandQueue(device, profile));
    }

    private CommandQueue(ComputeDevice device, @Nullable KernelProfiler profile) {
        cl_context_properties properties = new cl_context_properties();
        properties.addProperty(CL.CL_CONTEXT_PLATFORM, device.platformId());
        cl_device_id[] devices = {device.id()};
        cl_context opened = ClErrors.create(
                "clCreateContext", status -> CL.clCreateContext(properties, 1, devices, null, null, status));
        this.context = opened;
        this.deviceId = device.id();
        this.limits = device.limits();
        this.profile = profile;
        this.programs = new ProgramCache(opened, device);
        this.pool = new MemoryPool(opened, limits);
        this.tables = new ConstantTableCache(opened);
        this.queue = createQueue();
    }

    @SuppressWarnings("deprecation") // The successor of clCreateCommandQueue needs OpenCL 2.
    private cl_command_queue createQueue() {
        long flags = profile == null ? 0 : CL.CL_QUEUE_PROFILING_ENABLE;
        return ClErrors.create(
                "clCreateCommandQueue", status -> CL.clCreateCommandQueue(context, deviceId, flags, status));
    }

    /** Runs one frame's work alone on the device, and then takes back all memory that it borrowed. */
    public synchronized <T> T frame(Supplier<T> work) {
        if (closed) {
            throw new IllegalStateException("this LensFx has been closed");
        }
        try {
            T result = work.get();
            finish();
            return result;
        } catch (DeviceException failure) {
            // The next attempt needs the room. The driver frees a block only once its queued kernels have ended.
            ClErrors.status(() -> CL.clFinish(queue));
            inUse.clear();
            pool.releaseAll();
            throw failure;
        } finally {
            pool.endFrame();
            long frame = ++frames;
            WHEN_IDLE.execute(() -> releaseIfIdleSince(frame));
        }
    }

    private synchronized void releaseIfIdleSince(long frame) {
        if (frames == frame) {
            pool.releaseAll();
        }
    }

    public DeviceLimits limits() {
        return limits;
    }

    public MemoryPool pool() {
        return pool;
    }

    public Kernel kernel(ProgramSource source, String name) {
        return programs.kernel(source, name);
    }

    /**
     * Queues a kernel. An argument is {@link DeviceMemory} or {@link Kernel.MemoryArgument}, a {@link ConstantTable},
     * an Integer, Boolean or
     * Float, or an array of ints or floats for a vector type.
     */
    public void launch(Kernel kernel, NdRange grid, Object... arguments) {
        kernel.bind(arguments, tables);
        NdRange allowed = grid.within(kernel.workGroupLimit(), limits.groupHeight());
        for (Object argument : arguments) {
            if ((argument instanceof Kernel.MemoryArgument stored ? stored.memory() : argument)
                    instanceof DeviceMemory memory) {
                inUse.add(memory.handle);
            }
        }
        enqueue(
                "clEnqueueNDRangeKernel",
                kernel.name,
                event -> CL.clEnqueueNDRangeKernel(
                        queue,
                        kernel.handle,
                        3,
                        allowed.offset(),
                        allowed.globalSize(),
                        allowed.localSize(),
                        0,
                        null,
                        event));
    }

    /** Copies rows of a host array into a buffer. It waits for earlier kernels only if they use that buffer. */
    public void upload(Buffer array, RowLayout from, DeviceMemory buffer, RowLayout to, long rowBytes, int rows) {
        if (inUse.isEmpty() || inUse.contains(buffer.handle)) {
            write(queue, array, from, buffer, to, rowBytes, rows);
            // The write may still be in progress, so a later upload to this buffer must use the same queue.
            inUse.add(buffer.handle);
            return;
        }
        cl_command_queue side = uploadQueue == null ? createQueue() : uploadQueue;
        uploadQueue = side;
        write(side, array, from, buffer, to, rowBytes, rows);
        // A blocking write returns once the host's array may be reused. The main queue may rely on the data only after
        // the write has completed.
        ClErrors.call("clFinish", () -> CL.clFinish(side));
    }

    private void write(
            cl_command_queue through,
            Buffer array,
            RowLayout from,
            DeviceMemory buffer,
            RowLayout to,
            long rowBytes,
            int rows) {
        long[] region = {rowBytes, rows, 1};
        Pointer host = Pointer.to(array);
        if (isContiguous(from, to, rowBytes, rows)) {
            Pointer start = host.withByteOffset(from.offset());
            enqueue(
                    "clEnqueueWriteBuffer",
                    "upload",
                    event -> CL.clEnqueueWriteBuffer(
                            through, buffer.handle, true, to.offset(), rowBytes * rows, start, 0, null, event));
            return;
        }
        enqueue(
                "clEnqueueWriteBufferRect",
                "upload",
                event -> CL.clEnqueueWriteBufferRect(
                        through,
                        buffer.handle,
                        true,
                        to.origin(),
                        from.origin(),
                        region,
                        to.pitch(),
                        0,
                        from.pitch(),
                        0,
                        host,
                        0,
                        null,
                        event));
    }

    /** Copies rows of a buffer into a host array, and waits. */
    public void download(DeviceMemory buffer, RowLayout from, Buffer array, RowLayout to, long rowBytes, int rows) {
        // JOCL pins the array during the call, which holds up every thread's garbage collection: wait outside it.
        finish();
        long[] region = {rowBytes, rows, 1};
        Pointer host = Pointer.to(array);
        if (isContiguous(from, to, rowBytes, rows)) {
            Pointer start = host.withByteOffset(to.offset());
            enqueue(
                    "clEnqueueReadBuffer",
                    "download",
                    event -> CL.clEnqueueReadBuffer(
                            queue, buffer.handle, true, from.offset(), rowBytes * rows, start, 0, null, event));
            return;
        }
        enqueue(
                "clEnqueueReadBufferRect",
                "download",
                event -> CL.clEnqueueReadBufferRect(
                        queue,
                        buffer.handle,
                        true,
                        from.origin(),
                        to.origin(),
                        region,
                        from.pitch(),
                        0,
                        to.pitch(),
                        0,
                        host,
                        0,
                        null,
                        event));
    }

    /**
     * Such rows need no rectangular transfer, which some drivers do slowly, and Apple's wrongly (OpenCV's issue 10390).
     */
    private static boolean isContiguous(RowLayout from, RowLayout to, long rowBytes, int rows) {
        return rows == 1 || (from.pitch() == rowBytes && to.pitch() == rowBytes);
    }

    /** Where a rectangle starts in memory: {@code x} bytes into row {@code y}, with rows {@code pitch} bytes apart. */
    public record RowLayout(long x, long y, long pitch) {
        long offset() {
            return y * pitch + x;
        }

        long[] origin() {
            return new long[] {x, y, 0};
        }
    }

    /** Sends what is queued to the device, without waiting. */
    public void flush() {
        ClErrors.call("clFlush", () -> CL.clFlush(queue));
    }

    /** Waits until all that is queued has run. */
    public void finish() {
        ClErrors.call("clFinish", () -> CL.clFinish(queue));
        inUse.clear();
        if (profile != null) {
            profile.collect();
        }
    }

    private void enqueue(String call, String name, Command command) {
        cl_event event = profile == null ? null : new cl_event();
        int status = ClErrors.status(() -> command.enqueue(event));
        if (status != CL.CL_SUCCESS) {
            ClErrors.check(call + "(" + name + ")", status);
        }
        if (profile != null && event != null) {
            profile.add(name, event);
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            // A queue that has failed must still give its memory back, so its status is not checked.
            ClErrors.status(() -> CL.clFinish(queue));
            pool.releaseAll();
            if (profile != null) {
                profile.discardPending();
            }
            tables.close();
            programs.close();
            cl_command_queue side = uploadQueue;
            if (side != null) {
                ClErrors.release(() -> CL.clReleaseCommandQueue(side));
            }
            ClErrors.release(() -> CL.clReleaseCommandQueue(queue));
            ClErrors.release(this::releaseContext);
        }
    }

    /** JOCL's own call reads memory that it has just freed, which now and then crashes the JVM. */
    private int releaseContext() {
        try {
            return NativeLibrary.getInstance(Platform.isLinux() ? "libOpenCL.so.1" : "OpenCL")
                    .getFunction("clReleaseContext")
                    .invokeInt(new Object[] {new com.sun.jna.Pointer(context.getNativePointer())});
        } catch (UnsatisfiedLinkError notFound) {
            return CL.CL_INVALID_OPERATION;
        }
    }
}
