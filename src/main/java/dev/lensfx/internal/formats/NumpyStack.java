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
import java.util.Objects;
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

    private NumpyStack(Path file, ReadSettings rules, @Nullable ZipFile zip, String array) throws IOException {
        this.file = file;
        this.rules = rules;
        this.zip = zip;
        this.array = array;
        this.header = headerOf(file, zip, array);
        if (header.fortranOrder()) {
            throw new MalformedFileException(
                    "its frames are interleaved (Fortran order); save numpy.ascontiguousarray of the array");
        }
        this.values = new BufferedInputStream(openArray(file, zip, array), 1 << 16);
        NpyArray.readHeader(values);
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
        if (!zipped) {
            return headerOf(file, null, "").isStack(frames) ? new NumpyStack(file, rules, null, "") : null;
        }
        String array;
        try (ZipFile zip = new ZipFile(file.toFile())) {
            Map<String, NpyArray> headers = new LinkedHashMap<>();
            for (ZipEntry entry : zip.stream().limit(Numpy.MOST_ARRAYS).toList()) {
                if (entry.getName().endsWith(".npy")) {
                    String name = entry.getName().substring(0, entry.getName().length() - ".npy".length());
                    headers.put(name, headerOf(file, zip, name));
                }
            }
            array = Numpy.choose(headers, rules.depthChannel(), header -> header.isStack(frames) || header.isMap());
            if (!Objects.requireNonNull(headers.get(array)).isStack(frames)) {
                return null;
            }
        }
        ZipFile zip = new ZipFile(file.toFile());
        try {
            return new NumpyStack(file, rules, zip, array);
        } catch (IOException | RuntimeException failure) {
            zip.close();
            throw failure;
        }
    }

    private static InputStream openArray(Path file, @Nullable ZipFile zip, String array) throws IOException {
        return zip == null ? Files.newInputStream(file) : zip.getInputStream(zip.getEntry(array + ".npy"));
    }

    private static NpyArray headerOf(Path file, @Nullable ZipFile zip, String array) throws IOException {
        try (InputStream in = openArray(file, zip, array)) {
            return NpyArray.readHeader(in);
        }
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
