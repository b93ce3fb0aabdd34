package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.Metadata;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/**
 * A gain map in the orientation of the stored pixels. {@code space} is the HDR picture's colour space, if it is
 * stated.
 */
public record EmbeddedGainMap(
        GainMapMetadata parameters, Mat levels, @Nullable Metadata space) {}
