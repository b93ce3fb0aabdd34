package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.StoredDepth;
import java.util.function.Supplier;

/** Supplies a depth map, a mask or an alpha matte, turned so that it lies like its picture. */
public interface MapSource {
    /** The picture is asked for only after the map has been decoded, so that the two can decode at the same time. */
    StoredDepth depth(Supplier<Image> picture);

    Image mask(Image picture);
}
