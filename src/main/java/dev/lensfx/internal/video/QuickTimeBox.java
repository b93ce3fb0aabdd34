package dev.lensfx.internal.video;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a box of ISO/IEC 14496-12, or an atom of QuickTime, lies in a file.
 *
 * @param start the offset of its header
 * @param body the offset of its content
 * @param end the offset after it
 */
record QuickTimeBox(FileChannel file, String type, long start, long body, long end) {
    static final int HEADER = 8;

    /** A fragmented file has many at its top, but its metadata comes first. */
    private static final int MOST_CHILDREN = 4096;

    /** A whole file, as the parent of its boxes. */
    static QuickTimeBox of(FileChannel file) throws IOException {
        return new QuickTimeBox(file, "", 0, 0, file.size());
    }

    /** Up to the first that is damaged. */
    List<QuickTimeBox> children() throws IOException {
        List<QuickTimeBox> children = new ArrayList<>();
        long at = body;
        while (end - at >= HEADER && children.size() < MOST_CHILDREN) {
            ByteBuffer header = read(at, (int) Math.min(2 * HEADER, end - at));
            long stated = Integer.toUnsignedLong(header.getInt(0));
            // 1 says that a size of 64 bits follows the type, and 0 that the box takes the rest.
            int length = stated == 1 ? 2 * HEADER : HEADER;
            long size =
                    stated == 0 ? end - at : stated == 1 && header.limit() == length ? header.getLong(HEADER) : stated;
            if (size < length || size > end - at) {
                break;
            }
            String name = StandardCharsets.ISO_8859_1
                    .decode(header.slice(Integer.BYTES, Integer.BYTES))
                    .toString();
            children.add(new QuickTimeBox(file, name, at, at + length, at + size));
            at += size;
        }
        return children;
    }

    List<QuickTimeBox> children(String wanted) throws IOException {
        return children().stream().filter(child -> child.type().equals(wanted)).toList();
    }

    /** The same box without the first bytes of its content. */
    QuickTimeBox after(int bytes) {
        return new QuickTimeBox(file, type, start, body + bytes, end);
    }

    long length() {
        return end - body;
    }

    ByteBuffer read(long offset, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        while (bytes.hasRemaining()) {
            if (file.read(bytes, offset + bytes.position()) < 0) {
                throw new EOFException("the file has become shorter");
            }
        }
        return bytes.flip();
    }

    byte[] content() throws IOException {
        return read(body, Math.toIntExact(length())).array();
    }

    /** A box of this type with other content. */
    byte[] with(byte[] content) {
        return ByteBuffer.allocate(HEADER + content.length)
                .putInt(HEADER + content.length)
                .put(type.getBytes(StandardCharsets.ISO_8859_1))
                .put(content)
                .array();
    }
}
