package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.metadata.DepthMetadata;
import org.jspecify.annotations.Nullable;

/** A map as its source gives it: values in one channel, what is known of them, and a portrait's own matte. */
public record StoredDepth(
        Image values, DepthMetadata origin, @Nullable Image matte) {
    public StoredDepth(Image values, DepthMetadata origin) {
        this(values, origin, null);
    }
}
