package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * The maps of all frames of a video in one NumPy array, whose first axis is time. Video depth networks save these. They
 * are read one at a time, so the file may be larger than the memory.
 */
public final class NumpyStack implements AutoCloseable {
    private final Path file;
    private final ReadSettings rules;

    /** Null for an .npy file. */
    private final @Nullable ZipFile zip;

    private final String array;
    private final InputStream values;
    private final NpyArray header;

    private NumpyStack(Path file, ReadSettings rules, @Nullable ZipFile zip, String array, InputStream values)
            throws IOException {
        this.file = file;
        this.rules = rules;
        this.zip = zip;
        this.array = array;
        this.values = new BufferedInputStream(values, 1 << 16);
        this.header = NpyArray.readHeader(this.values);
    }

    /** Null if the file is not NumPy's, or holds a single map. {@code frames} tells three frames from three colours. */
    public static @Nullable NumpyStack open(Path file, int frames, ReadSettings rules) {
        String extension = ImageFormat.extensionOf(file.toString());
        if (!ImageFormat.NUMPY.extensions().contains(extension)) {
            return null;
        }
        return MalformedFileException.naming(file.toString(), () -> {
                    try {
                        return Optional.ofNullable(open(file, extension.equals("npz"), frames, rules));
                    } catch (IOException | IllegalArgumentException damaged) {
                        throw new MalformedFileException("the file is truncated or damaged", damaged);
                    }
                })
                .orElse(null);
    }

    private static @Nullable NumpyStack open(Path file, boolean zipped, int frames, ReadSettings rules)
            throws IOException {
        ZipFile zip = zipped ? new ZipFile(file.toFile()) : null;
        NumpyStack stack = null;
        try {
            Map<String, Numpy.Member> members = zip == null ? Map.of() : members(zip);
            String array = zipped
                    ? Numpy.choose(members, rules.depthChannel(), each -> each.isStack(frames) || each.isMap())
                    : "";
            Numpy.Member member = members.getOrDefault(array, () -> Files.newInputStream(file));
            NpyArray header = member.header();
            if (header.isStack(frames) && header.fortranOrder()) {
                throw new MalformedFileException(
                        "its frames are interleaved (Fortran order); save numpy.ascontiguousarray of the array");
            }
            stack = header.isStack(frames) ? new NumpyStack(file, rules, zip, array, member.open()) : null;
            return stack;
        } finally {
            if (stack == null && zip != null) {
                zip.close();
            }
        }
    }

    private static Map<String, Numpy.Member> members(ZipFile zip) {
        Map<String, Numpy.Member> members = new LinkedHashMap<>();
        for (ZipEntry entry : zip.stream().limit(Numpy.MOST_ARRAYS).toList()) {
            if (entry.getName().endsWith(".npy")) {
                members.put(entry.getName().replaceFirst("\\.npy$", ""), () -> zip.getInputStream(entry));
            }
        }
        return members;
    }

    /** The file's name and the array's, either of which may hint at the kind of depth. */
    public String name() {
        return file.getFileName() + (array.isEmpty() ? "" : " (" + array + ")");
    }

    public long count() {
        return header.frames();
    }

    public Image next() {
        return MalformedFileException.naming(file.toString(), () -> {
            try (MatScope mats = new MatScope()) {
                return MatScope.toImage(header.oneFrame().readValues(mats, values, rules));
            } catch (IOException damaged) {
                throw new MalformedFileException("the file is truncated or damaged", damaged);
            }
        });
    }

    @Override
    public void close() {
        try (zip) {
            values.close();
        } catch (IOException failure) {
            Log.debug(NumpyStack.class, "Cannot close " + file, failure);
        }
    }
}
