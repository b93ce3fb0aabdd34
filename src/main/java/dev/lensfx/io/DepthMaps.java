package dev.lensfx.io;

import dev.lensfx.LensFxException;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Mask;
import dev.lensfx.depth.Matte;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthFiles;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.StoredDepth;
import java.nio.file.Path;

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
        return mapOf(DepthFiles.read(file, options.rules(), null));
    }

    /**
     * Reads a picture's depth map, turned as the picture was if need be, and {@linkplain DepthMap#fitTo fitted} to it.
     */
    public static DepthMap readFor(Image picture, Path file, ReadOptions options) {
        return mapOf(DepthFiles.read(file, options.rules(), () -> picture)).fitTo(picture);
    }

    /**
     * Reads the depth inside a photo or a render, and fails if there is none. It belongs to {@link
     * Images#readOriginal}.
     */
    public static DepthMap readInside(Path photo, ReadOptions options) {
        StoredDepth found = DepthFiles.findInside(photo, options.rules());
        if (found == null) {
            throw DepthFiles.noneInside(photo);
        }
        return mapOf(found);
    }

    /** Reads a picture's mask, turned as the picture was if need be, and {@linkplain Mask#fitTo fitted} to it. */
    public static Mask readMaskFor(Image picture, Path file, ReadOptions options) {
        return Mask.of(DepthFiles.readMask(picture, file, options.rules())).fitTo(picture);
    }

    private static DepthMap mapOf(StoredDepth stored) {
        return new DepthMap(new DepthPipeline(stored));
    }

    /** Reads a picture's matte, turned as the picture was if need be, and {@linkplain Matte#fitTo fitted} to it. */
    public static Matte readMatteFor(Image picture, Path file, ReadOptions options) {
        return Matte.of(DepthFiles.readMask(picture, file, options.rules())).fitTo(picture);
    }
}
