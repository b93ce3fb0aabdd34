package dev.lensfx.io;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.Internal;
import dev.lensfx.internal.system.MalformedFileException;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Reads and writes pictures. A file is recognised by its content and comes upright, with its bit depth, alpha, colour
 * profile and metadata. Every method throws {@link LensFxException} for a file that cannot be read or written.
 */
public final class Images {

    private Images() {}

    /** Reads a picture file. */
    public static Image read(Path file) {
        return read(file, ReadOptions.DEFAULT);
    }

    /** Reads a picture file with the given options. */
    public static Image read(Path file, ReadOptions options) {
        return PictureFiles.read(file, options.rules());
    }

    /**
     * Like {@link #read}, but for a phone's portrait that keeps the photo from before its blur, that sharp original.
     */
    public static Image readOriginal(Path file, ReadOptions options) {
        return PictureFiles.readOriginal(file, options.rules());
    }

    /** Decodes the bytes of a picture file. */
    public static Image read(byte[] file) {
        return MalformedFileException.naming(
                "the picture", () -> PictureFiles.decode(new ByteSlice(file.clone()), ReadSettings.DEFAULT));
    }

    /** Reads a stream to its end, and leaves it open. */
    public static Image read(InputStream file) {
        try {
            return read(file.readAllBytes());
        } catch (IOException failure) {
            throw new LensFxException("cannot read the picture: " + Text.reason(failure), failure);
        }
    }

    /** Writes a picture with the default options. */
    public static void write(Image picture, Path file) {
        write(picture, file, WriteOptions.DEFAULT);
    }

    /**
     * Writes a picture in the format that the file's extension names. The file appears whole or not at all.
     *
     * <p>The picture gives up only what the format cannot hold. Floats are clipped and gamma-encoded, with no tone
     * mapping; transparent parts turn black; colours become sRGB where there is no room for a profile.
     */
    public static void write(Image picture, Path file, WriteOptions options) {
        ImageFormat.toWrite(file);
        AtomicFile.replace(file, encode(picture, ImageFormat.extensionOf(file.toString()), options));
    }

    /** Writes a picture to a stream, and leaves it open. The format is an extension, such as {@code "png"}. */
    public static void write(Image picture, OutputStream out, String format, WriteOptions options) {
        try {
            out.write(encode(picture, format, options));
        } catch (IOException failure) {
            throw new LensFxException("cannot write the picture: " + Text.reason(failure), failure);
        }
    }

    /** The bytes of a picture file. The format is an extension, such as {@code "png"}. */
    public static byte[] encode(Image picture, String format, WriteOptions options) {
        return encode(picture, format, options, loss -> {});
    }

    /**
     * {@code onLoss} is told, in one sentence, of all metadata that the file cannot hold.
     *
     * @hidden
     */
    @Internal
    public static byte[] encode(Image picture, String format, WriteOptions options, Consumer<String> onLoss) {
        String name = "picture." + format;
        return PictureWriter.encode(
                picture,
                ImageFormat.toWrite(Path.of(name)),
                ImageFormat.extensionOf(name),
                options.quality(),
                options.strips(),
                onLoss);
    }
}
