package dev.lensfx.internal.render;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.StoredDepth;
import org.jspecify.annotations.Nullable;

/** Supplies the picture to render, from memory or from a file. Each method is called only when it is needed. */
public interface ImageSource {
    /** A short name, such as a file's. It seeds the grain. */
    String name();

    Image picture();

    /** For a phone's portrait, the sharp photo from before the phone blurred it. */
    default Image original() {
        return picture();
    }

    /** The depth map that the picture carries, if any. */
    default @Nullable StoredDepth embeddedDepth() {
        return null;
    }

    /** What to throw if the embedded depth is needed and there is none. */
    default RuntimeException missingDepth() {
        return new LensFxException(name() + " has no depth map");
    }

    /** A picture that is in memory. */
    static ImageSource of(String name, Image picture) {
        return new ImageSource() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Image picture() {
                return picture;
            }
        };
    }
}
