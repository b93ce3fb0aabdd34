package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.internal.system.Message;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A depth map in an .npy file, or in an .npz file, which is a zip of those. The zip is read by its directory (PKWARE's
 * APPNOTE, section 4.3), so that only the headers of the other arrays are ever inflated.
 */
public final class Numpy {
    private static final long IN_ZIP64_FIELD = 0xffffffffL;
    static final int MOST_ARRAYS = 256;
    private static final int DEFLATED = 8;

    /** One array in a file. */
    interface Member {
        InputStream open() throws IOException;

        default NpyArray header() throws IOException {
            try (InputStream in = open()) {
                return NpyArray.readHeader(in);
            }
        }
    }

    private Numpy() {}

    public static EmbeddedDepth read(MatScope mats, ByteSlice file, DepthMetadata origin, ReadSettings rules) {
        try {
            boolean zipped = file.has(0, "PK");
            Map<String, Member> members = zipped ? members(file.littleEndian()) : Map.of();
            String name = zipped ? choose(members, rules.depthChannel(), NpyArray::isMap) : "";
            try (InputStream in = members.getOrDefault(name, file::open).open()) {
                DepthMetadata named = name.isEmpty() ? origin : origin.renamed(origin.name() + " (" + name + ")");
                return new EmbeddedDepth(NpyArray.readHeader(in).readValues(mats, in, rules), named);
            }
        } catch (IOException damaged) {
            throw new MalformedFileException("the file is truncated or damaged", damaged);
        }
    }

    /**
     * The name of the array that was asked for, or else of the only one that can be depth, or else of the one that is
     * called so.
     */
    static String choose(Map<String, Member> arrays, @Nullable String wanted, Predicate<NpyArray> fits)
            throws IOException {
        if (arrays.isEmpty()) {
            throw new MalformedFileException("it is a zip file without NumPy arrays");
        }
        List<String> maps = new ArrayList<>();
        for (Map.Entry<String, Member> array : arrays.entrySet()) {
            NpyArray header = array.getValue().header();
            if (wanted != null ? array.getKey().equals(wanted) : arrays.size() == 1 || fits.test(header)) {
                maps.add(array.getKey());
            }
        }
        if (maps.size() > 1) {
            maps.removeIf(name -> !name.toLowerCase(Locale.ROOT).matches(".*(depth|disp).*"));
        }
        if (maps.size() != 1) {
            String names = String.join(", ", arrays.keySet());
            throw new MalformedFileException(
                    Message.of("choose one of its arrays with ", ReadSettings.PICK_CHANNEL, ": ", names));
        }
        return maps.get(0);
    }

    private static Map<String, Member> members(ByteSlice zip) {
        long end = zip.length() - 22L;
        while (!zip.has(end, "PK\u0005\u0006")) {
            if (--end < Math.max(0, zip.length() - 22L - 65535)) {
                throw MalformedFileException.truncated();
            }
        }
        Map<String, Member> members = new LinkedHashMap<>();
        long entry = zip.has(end - 20, "PK\u0006\u0007") ? zip.s64(zip.s64(end - 12) + 48) : zip.u32(end + 16);
        for (int count = 0; count < MOST_ARRAYS && zip.has(entry, "PK\u0001\u0002"); count++) {
            String name = new String(zip.slice(entry + 46, zip.u16(entry + 28)).toArray(), StandardCharsets.UTF_8);
            long extra = entry + 46 + zip.u16(entry + 28);
            // What does not fit its field follows in the zip64 field: the full size, the packed size, the offset.
            long wide = extra
                    + 4
                    + (zip.u32(entry + 24) == IN_ZIP64_FIELD ? 8 : 0)
                    + (zip.u32(entry + 20) == IN_ZIP64_FIELD ? 8 : 0);
            long local = zip.u32(entry + 42) == IN_ZIP64_FIELD ? zip.s64(wide) : zip.u32(entry + 42);
            if (name.endsWith(".npy")) {
                int method = zip.u16(entry + 10);
                if (method != 0 && method != DEFLATED) {
                    throw new MalformedFileException(
                            "its arrays are packed in a way that NumPy does not use; save it with numpy.savez");
                }
                ByteSlice packed = zip.from(local + 30 + zip.u16(local + 26) + zip.u16(local + 28));
                Member inflated = () -> new InflaterInputStream(packed.open(), new Inflater(true), 1 << 16);
                members.put(name.substring(0, name.length() - 4), method == DEFLATED ? inflated : packed::open);
            }
            entry = extra + zip.u16(entry + 30) + zip.u16(entry + 32);
        }
        return members;
    }
}
