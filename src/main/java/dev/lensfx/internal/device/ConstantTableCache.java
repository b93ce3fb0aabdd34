package dev.lensfx.internal.device;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_context;
import org.jocl.cl_mem;

/** The most recently used {@link ConstantTable}s, on the device. */
final class ConstantTableCache {
    private static final int MOST_TABLES = 128;

    /** Fewer than all, so that a table among them is never the oldest, which may be released. */
    private static final int MOST_RECENT = 16;

    /** Beyond the recent ones, tables are kept up to this size in all. A traced lens's are large. */
    private static final long MOST_BYTES = 64 << 20;

    private final IdentityHashMap<cl_mem, Long> sizes = new IdentityHashMap<>();
    private final cl_context context;
    private final Map<ConstantTable, cl_mem> buffers = new LinkedHashMap<>(16, 0.75f, true);

    /** The last tables by identity. Many launches in a row pass the same ones, and a table can be slow to hash. */
    private final IdentityHashMap<ConstantTable, cl_mem> recent = new IdentityHashMap<>();

    ConstantTableCache(cl_context context) {
        this.context = context;
    }

    cl_mem bufferOf(ConstantTable table) {
        cl_mem buffer = recent.get(table);
        if (buffer == null) {
            buffer = byValue(table);
            if (recent.size() == MOST_RECENT) {
                recent.clear();
            }
            recent.put(table, buffer);
        }
        return buffer;
    }

    private cl_mem byValue(ConstantTable table) {
        cl_mem buffer = buffers.get(table);
        if (buffer == null) {
            while (buffers.size() == MOST_TABLES
                    || (buffers.size() > MOST_RECENT
                            && sizes.values().stream().mapToLong(size -> size).sum() > MOST_BYTES)) {
                releaseOldest();
            }
            Buffer values = table.values();
            long bytes = (long) values.capacity() * bytesPerElement(values);
            long flags = CL.CL_MEM_READ_ONLY | CL.CL_MEM_COPY_HOST_PTR;
            buffer = ClErrors.create(
                    "clCreateBuffer", status -> CL.clCreateBuffer(context, flags, bytes, Pointer.to(values), status));
            buffers.put(table, buffer);
            sizes.put(buffer, bytes);
        }
        return buffer;
    }

    void close() {
        while (!buffers.isEmpty()) {
            releaseOldest();
        }
    }

    private void releaseOldest() {
        Map.Entry<ConstantTable, cl_mem> oldest = buffers.entrySet().iterator().next();
        cl_mem buffer = oldest.getValue();
        buffers.remove(oldest.getKey());
        sizes.remove(buffer);
        ClErrors.release(() -> CL.clReleaseMemObject(buffer));
    }

    static int bytesPerElement(Buffer array) {
        return array instanceof ByteBuffer ? 1 : array instanceof ShortBuffer ? 2 : 4;
    }
}
