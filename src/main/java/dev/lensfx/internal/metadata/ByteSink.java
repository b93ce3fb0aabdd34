package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.ByteSlice;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Collects the bytes of a file, or of a part of one. */
public final class ByteSink extends ByteArrayOutputStream {
    private final ByteOrder order;

    /** Numbers are big-endian. */
    public ByteSink() {
        this(ByteOrder.BIG_ENDIAN, 32);
    }

    public ByteSink(ByteOrder order, int capacity) {
        super(capacity);
        this.order = order;
    }

    public static ByteSink littleEndian() {
        return new ByteSink(ByteOrder.LITTLE_ENDIAN, 32);
    }

    /** A copy of the file with the bytes put in at an offset. */
    public static byte[] inserted(byte[] file, int offset, byte[] bytes) {
        return ByteBuffer.allocate(file.length + bytes.length)
                .put(file, 0, offset)
                .put(bytes)
                .put(file, offset, file.length - offset)
                .array();
    }

    ByteOrder order() {
        return order;
    }

    /** The lowest bytes of a number. */
    public ByteSink number(long value, int bytes) {
        for (int index = 0; index < bytes; index++) {
            int place = order.equals(ByteOrder.BIG_ENDIAN) ? bytes - 1 - index : index;
            write((int) (value >> (8 * place)));
        }
        return this;
    }

    public ByteSink u8(long value) {
        return number(value, 1);
    }

    public ByteSink u16(long value) {
        return number(value, 2);
    }

    public ByteSink u32(long value) {
        return number(value, 4);
    }

    public ByteSink latin1(String text) {
        return put(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    public ByteSink put(byte[] bytes) {
        writeBytes(bytes);
        return this;
    }

    public ByteSink put(ByteSlice bytes) {
        return put(bytes.toArray());
    }

    public ByteSlice toSlice() {
        return new ByteSlice(toByteArray()).order(order);
    }
}
