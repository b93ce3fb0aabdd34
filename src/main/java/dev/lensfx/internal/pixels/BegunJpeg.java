package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import org.jspecify.annotations.Nullable;

/** The encoding of a JPEG that began while its picture was being rendered. */
public interface BegunJpeg {
    /** The file without metadata. Null if it began on other pixels or with another quality, or not at all. */
    byte @Nullable [] finish(Image picture, int quality);
}
