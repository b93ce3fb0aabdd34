package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.system.ByteSlice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A part of an OpenEXR file that is being written. */
final class ExrDraft {
    static final int TILED = 0x200;
    static final int LONG_NAMES = 0x400;
    static final int DEEP = 0x800;
    static final int MULTIPART = 0x1000;
    private static final int MAGIC = 20000630;
    private static final int VERSION = 2;

    /** By name, each as it stands in the header: its name, its type, its length and its value. */
    final Map<String, ByteSlice> attributes = new LinkedHashMap<>();

    /** Each from its coordinates on. */
    final List<ByteSlice> chunks = new ArrayList<>();

    void put(String name, String type, byte[] value) {
        ByteSink whole = ByteSink.littleEndian().latin1(name + '\0' + type + '\0');
        attributes.put(name, whole.u32(value.length).put(value).toSlice());
    }

    void put(String name, double value) {
        put(
                name,
                "float",
                ByteSlice.littleEndian(Float.BYTES).putFloat((float) value).array());
    }

    /** Each channel's name, and the fields that follow it in the list. */
    void putChannels(Map<String, ByteSlice> channels) {
        ByteSink list = new ByteSink();
        channels.forEach((name, fields) ->
                list.put(name.getBytes(StandardCharsets.UTF_8)).u8(0).put(fields));
        put("channels", "chlist", list.u8(0).toByteArray());
    }

    byte[] header() {
        ByteSink header = new ByteSink();
        attributes.values().forEach(header::put);
        return header.toByteArray();
    }

    /** All headers, then all tables of offsets, then all chunks. In a multi-part file a chunk names its part first. */
    static byte[] assemble(int flags, List<ExrDraft> parts) {
        boolean multipart = (flags & MULTIPART) != 0;
        ByteSink headers = ByteSink.littleEndian().u32(MAGIC).u32(VERSION | flags);
        long tableBytes = 0;
        long chunkBytes = 0;
        for (ExrDraft part : parts) {
            if (multipart) {
                part.put(
                        "chunkCount",
                        "int",
                        ByteSink.littleEndian().u32(part.chunks.size()).toByteArray());
            }
            headers.put(part.header()).u8(0);
            for (ByteSlice chunk : part.chunks) {
                tableBytes += Long.BYTES;
                chunkBytes += chunk.length() + (multipart ? 4L : 0);
            }
        }
        int entry = headers.number(0, multipart ? 1 : 0).size();
        if (entry + tableBytes + chunkBytes > Integer.MAX_VALUE - 8) {
            throw new LensFxException("the EXR would be over the limit of 2 GB for a file");
        }
        ByteBuffer file =
                ByteBuffer.allocate((int) (entry + tableBytes + chunkBytes)).order(ByteOrder.LITTLE_ENDIAN);
        file.put(headers.toByteArray()).position((int) (entry + tableBytes));
        for (int index = 0; index < parts.size(); index++) {
            for (ByteSlice chunk : parts.get(index).chunks) {
                file.putLong(entry, file.position());
                entry += Long.BYTES;
                if (multipart) {
                    file.putInt(index);
                }
                file.put(chunk.toBuffer().rewind());
            }
        }
        return file.array();
    }
}
