package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.ExrCodecSwitch;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.opencv.core.CvException;
import org.opencv.core.Mat;

/**
 * Reads those channels of an EXR's part that are not its picture, as the little-endian samples that the file states.
 * Chunks in ZIP and RLE are unpacked here, a band at a time. OpenCV decodes the rest, up to four channels in one go.
 */
final class ExrPasses {
    private static final int PXR24 = 5;

    /** The most bytes that are held at once. */
    private static final long MOST_BYTES = Integer.MAX_VALUE - 8;

    /** Floats hold the integers up to here. */
    private static final float EXACT_INTEGERS = 1 << 24;

    /** Whole rows of the data window from row {@code top} on, by channel. */
    record Band(long top, Map<String, byte[]> planes) {}

    private final ExrPart part;
    private final ExrWindow data;
    private final List<String> names = new ArrayList<>();
    private final List<ExrPart.Piece> pieces = new ArrayList<>();
    private final Map<String, byte[]> decoded = new HashMap<>();

    /** Those that cannot be read are left out, and named to {@code onLoss}. */
    ExrPasses(ExrPart part, List<String> wanted, Consumer<String> onLoss) {
        this.part = part;
        this.data = part.window("dataWindow");
        wanted.stream().filter(name -> !part.isSubsampled(name)).forEach(names::add);
        if (part.compression() <= ExrZip.ZIP && part.channels().stream().noneMatch(part::isSubsampled)) {
            for (ByteSlice chunk : names.isEmpty() ? List.<ByteSlice>of() : part.chunks()) {
                Optional.ofNullable(part.pieceOf(chunk)).ifPresent(pieces::add);
            }
        } else {
            checkedBytes(data, names);
            groups().forEach(this::decode);
            names.retainAll(decoded.keySet());
        }
        wanted.stream().filter(name -> !names.contains(name)).forEach(onLoss);
    }

    List<String> names() {
        return names;
    }

    private int bytesOf(String name) {
        return ExrPixelType.bytesOf(part.typeOf(name));
    }

    private int checkedBytes(ExrWindow window, List<String> channels) {
        long pixelBytes = channels.stream().mapToLong(this::bytesOf).sum();
        double bytes = (double) window.width() * window.height() * pixelBytes;
        if (bytes > MOST_BYTES) {
            throw new MalformedFileException("its passes are over the limit of 2 GB");
        }
        return (int) bytes;
    }

    /** Holds at least the rows of the data window that lie in {@code wanted}. Threads may call it at once. */
    Band band(ExrWindow wanted) {
        ExrWindow rows = data.rows(wanted.y(), wanted.height());
        if (pieces.isEmpty() || rows.isEmpty()) {
            return new Band(data.y(), decoded);
        }
        checkedBytes(rows, names);
        Map<String, byte[]> planes = new HashMap<>();
        names.forEach(name -> planes.put(name, new byte[checkedBytes(rows, List.of(name))]));
        for (ExrPart.Piece piece : pieces) {
            if (!piece.window().intersection(rows).isEmpty()) {
                unpack(piece, rows, planes);
            }
        }
        return new Band(rows.y(), planes);
    }

    /** A chunk holds one row after another, and a row one channel after another. */
    private void unpack(ExrPart.Piece piece, ExrWindow rows, Map<String, byte[]> planes) {
        ExrWindow window = piece.window();
        List<String> channels = part.channels();
        byte[] plain = ExrZip.unpack(piece.packed(), part.compression(), checkedBytes(window, channels));
        int from = 0;
        for (long y = window.y(); y < window.bottom(); y++) {
            for (String name : channels) {
                int size = bytesOf(name);
                byte[] plane = planes.get(name);
                if (plane != null && y >= rows.y() && y < rows.bottom()) {
                    long to = (y - rows.y()) * rows.width() + window.x() - rows.x();
                    System.arraycopy(plain, from, plane, (int) to * size, (int) window.width() * size);
                }
                from += (int) window.width() * size;
            }
        }
    }

    /** The channels of each decoding, with the names that OpenCV knows them by. Those keep the channels' order. */
    private List<Map<String, String>> groups() {
        List<Map<String, String>> groups = new ArrayList<>();
        if (!part.isDwa()) {
            for (int first = 0; first < names.size(); first += 4) {
                int count = Math.min(4, names.size() - first);
                Map<String, String> group = new HashMap<>();
                for (int index = 0; index < count; index++) {
                    String known = count == 1 ? "Y" : "ABGR".substring(4 - count + index, 5 - count + index);
                    group.put(names.get(first + index), known);
                }
                groups.add(group);
            }
            return groups;
        }
        // DWA packs a channel by the end of its name, and a layer's red, green and blue together.
        Map<String, Map<String, String>> layers = new TreeMap<>();
        for (String name : names) {
            if (name.matches("(?s)(.*\\.)?[RGBA]")) {
                layers.computeIfAbsent(name.substring(0, name.length() - 1), layer -> new HashMap<>())
                        .put(name, name.substring(name.length() - 1));
            } else {
                groups.add(Map.of(name, "Y"));
            }
        }
        groups.addAll(layers.values());
        return groups;
    }

    private void decode(Map<String, String> group) {
        // These two compressions treat integers and floats differently, so OpenCV has to convert.
        boolean converts = part.compression() == PXR24
                || (part.isDwa()
                        && group.keySet().stream().anyMatch(name -> name.matches("(?s)(.*\\.)?([RGBY]|[RB]Y)")));
        try (MatScope mats = new MatScope()) {
            ExrCodecSwitch.beforeUse();
            Mat pixels = OpenCvCodec.decode(mats, part.repacked(group, !converts));
            float[] values = new float[(int) pixels.total()];
            group.forEach((name, known) -> {
                mats.channel(pixels, Math.max(0, "RGBA".indexOf(known))).get(0, 0, values);
                store(name, values, converts);
            });
        } catch (MalformedFileException | CvException unreadable) {
            Log.debug(ExrPasses.class, "Cannot decode " + group.keySet(), unreadable);
        }
    }

    private void store(String name, float[] values, boolean converted) {
        int type = part.typeOf(name);
        ByteBuffer samples = ByteBuffer.allocate(values.length * bytesOf(name)).order(ByteOrder.LITTLE_ENDIAN);
        if (type == ExrPixelType.HALF) {
            for (float value : values) {
                samples.putShort(HalfFloat.of(value));
            }
        } else if (type == ExrPixelType.UINT && converted) {
            for (float value : values) {
                if (value >= EXACT_INTEGERS) {
                    return;
                }
                samples.putInt((int) value);
            }
        } else {
            samples.asFloatBuffer().put(values);
        }
        decoded.put(name, samples.array());
    }
}
