package dev.lensfx.internal.formats;

import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * One chunk of an EXR with DWA compression. It holds the cosine coefficients of its RGB layers one after another, in
 * the order of their names, and the layer without a name, which alone OpenCV reads, comes first. So the wanted layer's
 * coefficients are moved to the front, and the others are left empty. OpenEXR still does all the arithmetic.
 */
final class DwaChunk {
    /** Places among the 11 longs with which it starts. */
    private static final int OTHER_BYTES = 2;

    private static final int AC_BYTES = 3;
    private static final int DC_BYTES = 4;
    private static final int AC_COUNT = 8;
    private static final int DC_COUNT = 9;
    private static final int AC_METHOD = 10;
    private static final int HEADER_BYTES = 11 * Long.BYTES;

    private static final int DEFLATED = 1;
    private static final short END_OF_BLOCK = (short) 0xff00;
    private static final int BLOCK = 64;

    private final ByteSlice data;
    private final long plainBytes;

    /** {@code plainBytes} is the size of its pixels when they are unpacked. */
    DwaChunk(ByteSlice data, long plainBytes) {
        this.data = data;
        this.plainBytes = plainBytes;
    }

    private long field(int index) {
        return data.s64((long) Long.BYTES * index);
    }

    /** For the layer of this red channel, among channels of these pixel types, each of so many 8 by 8 blocks. */
    byte[] withLayerFirst(String red, Map<String, Integer> channels, long blocks) {
        long layer = layers(channels).indexOf(layerOf(red));
        if (layer <= 0) {
            return data.toArray();
        }
        long own = 3 * blocks;
        // Blocks at the edges are padded, at worst from one pixel.
        long most = Math.min(BLOCK * blocks * channels.size(), Integer.MAX_VALUE / 4);
        if (field(DC_COUNT) < (layer + 1) * own
                || field(DC_COUNT) > most / BLOCK
                || field(AC_COUNT) < field(DC_COUNT)
                || field(AC_COUNT) > most) {
            throw MalformedFileException.truncated();
        }
        long acStart = HEADER_BYTES + (field(0) < 2 ? 0L : data.u16(HEADER_BYTES)) + field(OTHER_BYTES);
        ByteSlice packedAc = data.slice(acStart, field(AC_BYTES));
        ByteSlice packedDc = data.slice(acStart + packedAc.length(), field(DC_BYTES));
        short[] ac = onlyAc(packedAc, layer * own, own);
        ByteBuffer acBytes = ByteBuffer.allocate(2 * ac.length).order(ByteOrder.LITTLE_ENDIAN);
        acBytes.asShortBuffer().put(ac);
        byte[] newAc = deflated(acBytes.array());
        byte[] newDc = deflated(onlyDc(inflated(packedDc, 2 * field(DC_COUNT)), (int) (layer * own), (int) own));
        ByteSlice rest = data.from(acStart + packedAc.length() + packedDc.length());
        ByteBuffer chunk = ByteBuffer.allocate((int) acStart + newAc.length + newDc.length + rest.length())
                .order(ByteOrder.LITTLE_ENDIAN);
        if (chunk.capacity() >= plainBytes) {
            throw new MalformedFileException(
                    "DWA compression has not made it smaller, which hides this layer; save it with ZIP");
        }
        chunk.put(data.slice(0, acStart).toBuffer()).put(newAc).put(newDc).put(rest.toBuffer());
        return chunk.putLong(Long.BYTES * AC_BYTES, newAc.length)
                .putLong(Long.BYTES * DC_BYTES, newDc.length)
                .putLong(Long.BYTES * AC_COUNT, ac.length)
                .putLong(Long.BYTES * AC_METHOD, DEFLATED)
                .array();
    }

    private static String layerOf(String channel) {
        return channel.substring(0, Math.max(0, channel.lastIndexOf('.')));
    }

    /** Those whose red, green and blue are packed together. */
    private List<String> layers(Map<String, Integer> channels) {
        Map<String, Integer> found = new TreeMap<>();
        channels.forEach((name, type) -> {
            int colour = colourOf(name.substring(name.lastIndexOf('.') + 1), type);
            found.merge(layerOf(name), colour < 0 ? 0 : 1 << colour, (some, more) -> some | more);
        });
        found.values().removeIf(colours -> colours != 7);
        return List.copyOf(found.keySet());
    }

    /** 0 to 2, or else -1. Each rule is a name's ending, a byte with the colour and a flag for any case, and a type. */
    private int colourOf(String ending, int type) {
        if (field(0) < 2) {
            int place = List.of("r", "g", "b", "red", "green", "blue", "", "grn", "blu")
                    .indexOf(ending.toLowerCase(Locale.ROOT));
            return type == 0 || ending.isEmpty() ? -1 : place % 3;
        }
        ByteSlice rules = data.slice(HEADER_BYTES, data.u16(HEADER_BYTES));
        int colour = -1;
        for (int at = 2; at < rules.length(); at = rules.find(0, at) + 3) {
            int end = rules.find(0, at);
            String name = rules.latin1(at, (long) end - at);
            int flags = rules.u8(end + 1L);
            if (rules.u8(end + 2L) == type
                    && ((flags & 1) != 0 ? name.equalsIgnoreCase(ending) : name.equals(ending))) {
                colour = (flags >> 4) - 1;
            }
        }
        return colour;
    }

    private short[] onlyAc(ByteSlice packed, long skipped, long kept) {
        short[] all;
        if (field(AC_METHOD) == DEFLATED) {
            ByteBuffer bytes =
                    ByteBuffer.wrap(inflated(packed, 2 * field(AC_COUNT))).order(ByteOrder.LITTLE_ENDIAN);
            all = new short[bytes.capacity() / 2];
            bytes.asShortBuffer().get(all);
        } else {
            all = ExrHuffman.decode(packed, (int) field(AC_COUNT));
        }
        int from = afterBlocks(all, 0, skipped);
        int length = afterBlocks(all, from, kept) - from;
        short[] only = new short[(int) (length + field(DC_COUNT) - kept)];
        Arrays.fill(only, END_OF_BLOCK);
        System.arraycopy(all, from, only, 0, length);
        return only;
    }

    /** A code is a coefficient, or with a high byte of 0xff a run of zeros. */
    private static int afterBlocks(short[] codes, int from, long blocks) {
        int at = from;
        for (long block = 0; block < blocks; block++) {
            int place = 1;
            while (place < BLOCK) {
                if (at == codes.length) {
                    throw MalformedFileException.truncated();
                }
                short code = codes[at++];
                place += code == END_OF_BLOCK ? BLOCK : code >> 8 == -1 ? code & 0xff : 1;
            }
        }
        return at;
    }

    /** One value a block, as ZIP compression lays them out: all low bytes, then all high ones, as differences. */
    private static byte[] onlyDc(byte[] all, int skipped, int kept) {
        for (int at = 1; at < all.length; at++) {
            all[at] = (byte) (all[at - 1] + all[at] - 128);
        }
        byte[] only = new byte[all.length];
        System.arraycopy(all, skipped, only, 0, kept);
        System.arraycopy(all, all.length / 2 + skipped, only, all.length / 2, kept);
        for (int at = only.length - 1; at > 0; at--) {
            only[at] = (byte) (only[at] - only[at - 1] + 128);
        }
        return only;
    }

    private static byte[] inflated(ByteSlice packed, long length) {
        try (InputStream in = new InflaterInputStream(packed.open())) {
            return new ByteSlice(in.readNBytes((int) length)).slice(0, length).toArray();
        } catch (IOException damaged) {
            throw new MalformedFileException("the file is truncated or damaged", damaged);
        }
    }

    private static byte[] deflated(byte[] plain) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Deflater fast = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(packed, fast)) {
            out.write(plain);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        } finally {
            fast.end();
        }
        return packed.toByteArray();
    }
}
