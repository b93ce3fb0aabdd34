package dev.lensfx.io;

import dev.lensfx.LensFxException;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.depth.Origin;
import dev.lensfx.image.Image;
import dev.lensfx.internal.Internal;
import dev.lensfx.opencv.Mats;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.opencv.core.Mat;

/**
 * Reads depth maps and masks: pictures of any format, NumPy arrays, colour-mapped previews, and the depth inside
 * portraits and EXR renders. Every method throws {@link LensFxException} for a file that cannot be read.
 */
public final class DepthMaps {
    private DepthMaps() {}

    /** Reads a depth map, or the depth inside a photo or a render, in its own size. */
    public static DepthMap read(Path file) {
        return read(file, ReadOptions.DEFAULT);
    }

    /** Reads a depth map with the given options. */
    public static DepthMap read(Path file, ReadOptions options) {
        return InputFiles.read(file, bytes -> DepthReader.read(bytes, nameOf(file), options, null));
    }

    /**
     * Reads a picture's depth map, turned as the picture was if need be, and {@linkplain DepthMap#fitTo fitted} to it.
     */
    public static DepthMap readFor(Image picture, Path file, ReadOptions options) {
        return readWhile(() -> picture, file, options);
    }

    /** Like {@link #readFor}, but asks for the picture only after the map has been decoded. */
    @Internal
    public static DepthMap readWhile(Supplier<Image> picture, Path file, ReadOptions options) {
        return InputFiles.read(file, bytes -> DepthReader.read(bytes, nameOf(file), options, picture))
                .fitTo(picture.get());
    }

    /**
     * Reads the depth inside a photo or a render, and fails if there is none. It belongs to {@link
     * Images#readOriginal}.
     */
    public static DepthMap readInside(Path photo, ReadOptions options) {
        return InputFiles.read(photo, bytes -> DepthReader.readInside(bytes, nameOf(photo), options));
    }

    /** Reads a picture's mask, turned as the picture was if need be, and {@linkplain Mask#fitTo fitted} to it. */
    public static Mask readMaskFor(Image picture, Path file, ReadOptions options) {
        return InputFiles.read(file, bytes -> {
            try (Mats mats = new Mats()) {
                Container container = Format.of(bytes) == Format.NUMPY ? null : Container.of(bytes, options);
                Mat values = container == null
                        ? Numpy.read(mats, bytes, Origin.named(nameOf(file)), options)
                                .values()
                        : PictureReader.ofKnownType(mats, container.decode(mats));
                Orientation own = container == null
                        ? Orientation.UPRIGHT
                        : container.header().orientation();
                Orientation turn = DepthReader.orientationFor(picture, values.cols(), values.rows(), own, options);
                return Mask.of(Mats.toImage(turn.show(mats, values))).fitTo(picture);
            }
        });
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
