package dev.lensfx.internal.batch;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.StoredDepth;
import org.jspecify.annotations.Nullable;

/** The picture to render, in memory or in a file. */
public interface ImageSource {

    /** A short name, such as a file's. It seeds the grain. */
    String name();

    /** {@code original} asks a phone's portrait for the sharp photo from before the phone blurred it. */
    Image picture(boolean original);

    /** The depth map that the picture carries, if any. */
    @Nullable
    StoredDepth embeddedDepth();
}
