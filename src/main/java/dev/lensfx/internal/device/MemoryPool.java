package dev.lensfx.internal.device;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jocl.CL;
import org.jocl.cl_context;
import org.jocl.cl_image_desc;
import org.jocl.cl_image_format;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/** Lends device memory, so that repeating a frame allocates nothing. Nothing waits for the garbage collector. */
public final class MemoryPool {
    private static final long MOST_STALE_BYTES = 512L << 20;
    private static final int MOST_STALE_BLOCKS = 256;
    /**
     * A free buffer may be so many times larger than the request. On a CPU, the page faults of new memory cost more
     * than most kernels.
     */
    private static final double MOST_OVERSIZE = 3;
    /**
     * The same ratio for a block from an earlier frame. It is enough for a picture's smaller last tiles, and too little
     * for a small request to take a block that a large one needs later.
     */
    private static final double MOST_STALE_OVERSIZE = 2;

    private final cl_context context;
    private final long staleBudget;
    private final Set<DeviceMemory> lent = new LinkedHashSet<>();
    /** Returned during this frame. */
    private final List<DeviceMemory> idle = new ArrayList<>();
    /** Not used since an earlier frame, oldest first. */
    private final List<DeviceMemory> stale = new ArrayList<>();

    private long allocations;

    MemoryPool(cl_context context, DeviceLimits limits) {
        this.context = context;
        this.staleBudget = Math.min(MOST_STALE_BYTES, limits.memoryBytes() / 8);
    }

    public DeviceMemory buffer(long bytes) {
        return lend(new DeviceMemory.Layout(bytes, 0, 0));
    }

    /** An RGBA float image. */
    public DeviceMemory image(int width, int height) {
        return lend(new DeviceMemory.Layout(16L * width * height, width, height));
    }

    /** Takes back every loan, so that a frame that failed half-way leaks nothing. */
    void endFrame() {
        List.copyOf(lent).forEach(this::takeBack);
        stale.addAll(idle);
        idle.clear();
    }

    /** How many blocks have ever been allocated. */
    public long allocations() {
        return allocations;
    }

    /** The device memory held now, lent or not. */
    public long bytes() {
        return bytes(lent) + bytes(idle) + bytes(stale);
    }

    private void takeBack(DeviceMemory loan) {
        if (lent.remove(loan)) {
            idle.add(loan);
        }
    }

    void releaseAll() {
        endFrame();
        while (!stale.isEmpty()) {
            releaseOldest();
        }
    }

    /** Each loan is a new object, so that closing an old one twice cannot end a newer loan of its block. */
    private DeviceMemory lend(DeviceMemory.Layout layout) {
        DeviceMemory block = take(idle, layout, MOST_OVERSIZE);
        block = block != null ? block : take(stale, layout, MOST_STALE_OVERSIZE);
        DeviceMemory loan = block != null
                ? new DeviceMemory(block.handle, block.layout, this::takeBack)
                : new DeviceMemory(allocate(layout), layout, this::takeBack);
        lent.add(loan);
        return loan;
    }

    /** The smallest block that serves, if it is at most so many times too large. */
    private static @Nullable DeviceMemory take(List<DeviceMemory> blocks, DeviceMemory.Layout layout, double oversize) {
        DeviceMemory best = null;
        for (DeviceMemory block : blocks) {
            DeviceMemory.Layout own = block.layout;
            if (own.width() == layout.width()
                    && own.height() == layout.height()
                    && own.bytes() >= layout.bytes()
                    && own.bytes() <= oversize * layout.bytes()
                    && (best == null || own.bytes() < best.layout.bytes())) {
                best = block;
            }
        }
        blocks.remove(best);
        return best;
    }

    private cl_mem allocate(DeviceMemory.Layout layout) {
        while (stale.size() > MOST_STALE_BLOCKS || bytes(stale) > staleBudget) {
            releaseOldest();
        }
        allocations++;
        return layout.width() == 0 ? allocateBuffer(layout) : allocateImage(layout);
    }

    private cl_mem allocateBuffer(DeviceMemory.Layout layout) {
        return ClErrors.create(
                "clCreateBuffer",
                status -> CL.clCreateBuffer(context, CL.CL_MEM_READ_WRITE, layout.bytes(), null, status));
    }

    private cl_mem allocateImage(DeviceMemory.Layout layout) {
        cl_image_format format = new cl_image_format();
        format.image_channel_order = CL.CL_RGBA;
        format.image_channel_data_type = CL.CL_FLOAT;
        cl_image_desc shape = new cl_image_desc();
        shape.image_type = CL.CL_MEM_OBJECT_IMAGE2D;
        shape.image_width = layout.width();
        shape.image_height = layout.height();
        return ClErrors.create(
                "clCreateImage",
                status -> CL.clCreateImage(context, CL.CL_MEM_READ_WRITE, format, shape, null, status));
    }

    private void releaseOldest() {
        DeviceMemory block = stale.remove(0);
        ClErrors.release(() -> CL.clReleaseMemObject(block.handle));
    }

    private static long bytes(Iterable<DeviceMemory> blocks) {
        long total = 0;
        for (DeviceMemory block : blocks) {
            total += block.layout.bytes();
        }
        return total;
    }
}
