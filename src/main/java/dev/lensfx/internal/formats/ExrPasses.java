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

    private record Piece(ExrWindow window, ByteSlice packed) {}

    private final ExrPart part;
    private final ExrWindow data;
    private final List<String> names = new ArrayList<>();
    private final List<Piece> pieces = new ArrayList<>();
    private final Map<String, byte[]> decoded = new HashMap<>();

    /** Those that cannot be read are left out, and named to {@code onLoss}. */
    ExrPasses(ExrPart part, List<String> wanted, Consumer<String> onLoss) {
        this.part = part;
        this.data = part.window("dataWindow");
        wanted.stream().filter(name -> !isSubsampled(name)).forEach(names::add);
        if (part.compression() <= ExrZip.ZIP && part.channels().stream().noneMatch(this::isSubsampled)) {
            findPieces();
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

    static int bytesOf(ByteSlice fields) {
        return fields.s32(0) == ExrPixelType.HALF ? 2 : 4;
    }

    private boolean isSubsampled(String name) {
        return part.channelFields(name).s32(8) != 1 || part.channelFields(name).s32(12) != 1;
    }

    private int checkedBytes(ExrWindow window, List<String> channels) {
        double bytes = (double) window.width()
                * window.height()
                * channels.stream()
                        .mapToLong(name -> bytesOf(part.channelFields(name)))
                        .sum();
        if (bytes > MOST_BYTES) {
            throw new MalformedFileException("its passes are over the limit of 2 GB");
        }
        return (int) bytes;
    }

    private void findPieces() {
        ByteSlice tile = part.isTiled() ? part.find("tiles") : null;
        for (ByteSlice chunk : names.isEmpty() ? List.<ByteSlice>of() : part.chunks()) {
            if (tile == null) {
                ExrWindow rows =
                        new ExrWindow(data.x(), chunk.s32(0), data.width(), ExrZip.rowsPerChunk(part.compression()));
                pieces.add(new Piece(rows.intersection(data), chunk.from(8)));
            } else if (chunk.s64(8) == 0) {
                // Only the level of full size.
                ExrWindow cell = new ExrWindow(
                        data.x() + tile.u32(0) * chunk.s32(0),
                        data.y() + tile.u32(4) * chunk.s32(4),
                        tile.u32(0),
                        tile.u32(4));
                pieces.add(new Piece(cell.intersection(data), chunk.from(20)));
            }
        }
    }

    /** Holds at least the rows of the data window that lie in {@code wanted}. Threads may call it at once. */
    Band band(ExrWindow wanted) {
        ExrWindow rows = new ExrWindow(data.x(), wanted.y(), data.width(), wanted.height()).intersection(data);
        if (pieces.isEmpty() || rows.isEmpty()) {
            return new Band(data.y(), decoded);
        }
        checkedBytes(rows, names);
        Map<String, byte[]> planes = new HashMap<>();
        names.forEach(name -> planes.put(name, new byte[checkedBytes(rows, List.of(name))]));
        for (Piece piece : pieces) {
            if (!piece.window().intersection(rows).isEmpty()) {
                unpack(piece, rows, planes);
            }
        }
        return new Band(rows.y(), planes);
    }

    /** A chunk holds one row after another, and a row one channel after another. */
    private void unpack(Piece piece, ExrWindow rows, Map<String, byte[]> planes) {
        ExrWindow window = piece.window();
        List<String> channels = part.channels();
        byte[] plain = ExrZip.unpack(piece.packed(), part.compression(), checkedBytes(window, channels));
        int from = 0;
        for (long y = window.y(); y < window.bottom(); y++) {
            for (String name : channels) {
                int size = bytesOf(part.channelFields(name));
                byte[] plane = planes.get(name);
                if (plane != null && y >= rows.y() && y < rows.bottom()) {
                    System.arraycopy(
                            plain,
                            from,
                            plane,
                            (int) (((y - rows.y()) * rows.width() + window.x() - rows.x()) * size),
                            (int) window.width() * size);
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
                    group.put(
                            names.get(first + index),
                            count == 1 ? "Y" : "ABGR".substring(4 - count + index, 5 - count + index));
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
        int type = part.channelFields(name).s32(0);
        ByteBuffer samples = ByteBuffer.allocate(values.length * bytesOf(part.channelFields(name)))
                .order(ByteOrder.LITTLE_ENDIAN);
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
