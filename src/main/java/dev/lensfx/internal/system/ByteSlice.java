package dev.lensfx.internal.system;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * A range of a file's bytes. Every offset is checked against its length, so that numbers from the file can be used as
 * offsets without further checks.
 */
public final class ByteSlice {
    private final ByteBuffer buffer;

    public ByteSlice(byte[] bytes) {
        this(ByteBuffer.wrap(bytes));
    }

    public ByteSlice(ByteBuffer buffer) {
        this.buffer = buffer;
    }

    public int length() {
        return buffer.capacity();
    }

    public ByteOrder order() {
        return buffer.order();
    }

    public ByteSlice order(ByteOrder order) {
        return new ByteSlice(buffer.duplicate().order(order));
    }

    public ByteSlice littleEndian() {
        return order(ByteOrder.LITTLE_ENDIAN);
    }

    public ByteSlice slice(long offset, long length) {
        return new ByteSlice(buffer.slice(check(offset, length), (int) length).order(buffer.order()));
    }

    public ByteSlice from(long offset) {
        return slice(offset, length() - offset);
    }

    public int u8(long offset) {
        return Byte.toUnsignedInt(buffer.get(check(offset, 1)));
    }

    public int u16(long offset) {
        return Short.toUnsignedInt(buffer.getShort(check(offset, 2)));
    }

    public int s32(long offset) {
        return buffer.getInt(check(offset, 4));
    }

    public long u32(long offset) {
        return Integer.toUnsignedLong(s32(offset));
    }

    public long s64(long offset) {
        return buffer.getLong(check(offset, 8));
    }

    /** The bytes as ISO 8859-1 text. */
    public String latin1(long offset, long length) {
        return new String(slice(offset, length).toArray(), StandardCharsets.ISO_8859_1);
    }

    /** Whether these characters, one a byte, stand at the offset. */
    public boolean has(long offset, String text) {
        return offset >= 0
                && offset + text.length() <= length()
                && latin1(offset, text.length()).equals(text);
    }

    /** The offset of the next such byte. */
    public int find(int value, int from) {
        // A JPEG's whole scan passes through here before the JIT has compiled it, so bytes are fetched in runs.
        byte[] run = new byte[256];
        for (int offset = from; ; offset += run.length) {
            int count = Math.min(run.length, length() - check(offset, 1));
            buffer.get(offset, run, 0, count);
            for (int index = 0; index < count; index++) {
                if (run[index] == (byte) value) {
                    return offset + index;
                }
            }
        }
    }

    public byte[] toArray() {
        byte[] copy = new byte[length()];
        buffer.get(0, copy);
        return copy;
    }

    public ByteBuffer toBuffer() {
        return buffer.duplicate().order(buffer.order());
    }

    public InputStream open() {
        ByteBuffer rest = toBuffer().rewind();
        return new InputStream() {
            @Override
            public int read() {
                return rest.hasRemaining() ? Byte.toUnsignedInt(rest.get()) : -1;
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                int count = Math.min(length, rest.remaining());
                rest.get(into, offset, count);
                return count == 0 && length > 0 ? -1 : count;
            }
        };
    }

    private int check(long offset, long length) {
        if (offset < 0 || length < 0 || offset > length() || length > length() - offset) {
            throw MalformedFileException.truncated();
        }
        return (int) offset;
    }

    public static ByteBuffer littleEndian(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }
}
