package dev.lensfx.internal.batch;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.StoredDepth;
import java.util.function.Supplier;

/** Supplies a depth map, a mask, an alpha matte or a focus mask, rotated to its picture's orientation. */
public interface MapSource {
    /** The picture is asked for only after the map has been decoded, so that the two can decode at the same time. */
    StoredDepth depth(Supplier<Image> picture);

    /** The map as a plain picture in its own size, for any use other than depth. */
    Image mask(Image picture);
}
