package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.ByteSlice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The channels and the chunks of a part of an EXR file that holds the picture, or a layer that was filtered. */
final class ExrScanlines {

    /**
     * @param fields as in {@link ExrPart#channelFields}
     * @param floats the filtered samples, of which this is channel {@code index}; null for a pass that is copied
     */
    private record Column(ByteSlice fields, @Nullable Image floats, int index) {
        int bytes() {
            return ExrPixelType.bytesOf(fields.s32(0));
        }
    }

    /** A file lists its channels in the order of their names' bytes. */
    private final Map<String, Column> columns =
            new TreeMap<>(Comparator.comparing(name -> name.getBytes(StandardCharsets.UTF_8), Arrays::compareUnsigned));

    private final ExrWindow covered;
    private final ExrWindow data;
    private final int compression;
    private @Nullable ExrPasses passes;
    private ExrWindow passWindow;

    /** Filtered samples are premultiplied, and lie at {@code covered}, which contains the data window. */
    ExrScanlines(ExrWindow covered, ExrWindow data, int compression) {
        this.covered = covered;
        this.data = data;
        this.compression = compression;
        this.passWindow = data;
    }

    void addPicture(String name, Image floats, int index, boolean half) {
        ByteSink fields = ByteSink.littleEndian().u32(half ? ExrPixelType.HALF : ExrPixelType.FLOAT);
        columns.put(name, new Column(fields.u32(0).u32(1).u32(1).toSlice(), floats, index));
    }

    void addPasses(ExrPart part, ExrPasses source) {
        passes = source;
        passWindow = part.window("dataWindow");
        source.names().forEach(name -> columns.putIfAbsent(name, new Column(part.channelFields(name), null, 0)));
    }

    /** Adds the chunks, which are made on all cores, and the attributes that describe them. */
    void writeTo(ExrDraft draft) {
        Map<String, ByteSlice> channels = new LinkedHashMap<>();
        columns.forEach((name, column) -> channels.put(name, column.fields()));
        draft.putChannels(channels);
        draft.put("compression", "compression", new byte[] {(byte) compression});
        draft.put("dataWindow", "box2i", data.toBox());
        draft.put("lineOrder", "lineOrder", new byte[1]);
        data.bands().parallelStream().map(this::chunks).toList().forEach(draft.chunks::addAll);
    }

    private List<ByteSlice> chunks(ExrWindow band) {
        ExrPasses.Band others = passes == null ? new ExrPasses.Band(0, Map.of()) : passes.band(band);
        long rowBytes = data.width()
                * columns.values().stream().mapToLong(Column::bytes).sum();
        int most = ExrZip.rowsPerChunk(compression);
        List<ByteSlice> chunks = new ArrayList<>();
        for (long top = band.y(); top < band.bottom(); top += most) {
            ExrWindow rows = band.rows(top, most);
            ByteBuffer plain = ByteBuffer.allocate(Math.toIntExact(rowBytes * rows.height()))
                    .order(ByteOrder.LITTLE_ENDIAN);
            for (long y = top; y < rows.bottom(); y++) {
                for (Map.Entry<String, Column> column : columns.entrySet()) {
                    Image floats = column.getValue().floats();
                    if (floats != null) {
                        putPicture(plain, column.getValue(), floats, y);
                    } else {
                        putPass(plain, column.getKey(), column.getValue(), y, others);
                    }
                }
            }
            byte[] packed = ExrZip.pack(plain.array(), compression);
            chunks.add(new ByteSlice(ByteSlice.littleEndian(8 + packed.length)
                    .putInt((int) top)
                    .putInt(packed.length)
                    .put(packed)));
        }
        return chunks;
    }

    private void putPicture(ByteBuffer out, Column column, Image floats, long y) {
        float[] values = (float[]) Pixels.array(floats);
        int channels = floats.channels();
        int first = (int) ((y - covered.y()) * covered.width() + data.x() - covered.x()) * channels + column.index();
        int end = first + (int) data.width() * channels;
        boolean half = column.fields().s32(0) == ExrPixelType.HALF;
        for (int at = first; at < end; at += channels) {
            if (half) {
                out.putShort(HalfFloat.of(values[at]));
            } else {
                out.putFloat(values[at]);
            }
        }
    }

    /** Where the data window has grown, a pass is 0, and depth is as far as the sky. */
    private void putPass(ByteBuffer out, String name, Column column, long y, ExrPasses.Band band) {
        int size = column.bytes();
        int start = out.position();
        int end = start + (int) data.width() * size;
        if (!passWindow.contains(data)
                && column.fields().s32(0) != ExrPixelType.UINT
                && name.matches("(?i)(.*depth[^.]*\\.)?z")) {
            while (out.position() < end) {
                if (size == 2) {
                    out.putShort(HalfFloat.of(Float.POSITIVE_INFINITY));
                } else {
                    out.putFloat((float) ExrPart.SKY);
                }
            }
        }
        ExrWindow known = data.rows(y, 1).intersection(passWindow);
        byte[] plane = band.planes().get(name);
        if (plane != null && !known.isEmpty()) {
            long from = (y - band.top()) * passWindow.width() + known.x() - passWindow.x();
            out.put(start + (int) (known.x() - data.x()) * size, plane, (int) from * size, (int) known.width() * size);
        }
        out.position(end);
    }
}
