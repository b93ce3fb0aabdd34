package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.DepthMetadata;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** A depth map's values, what the file says of them, and the alpha matte of a portrait's subject. */
public record EmbeddedDepth(
        Mat values, DepthMetadata origin, @Nullable Mat matte) {
    public EmbeddedDepth(Mat values, DepthMetadata origin) {
        this(values, origin, null);
    }

    /** With the alpha matte of a portrait's subject, which has the same orientation as the values. */
    EmbeddedDepth with(@Nullable Mat coverage) {
        return new EmbeddedDepth(values, origin, coverage);
    }
}
