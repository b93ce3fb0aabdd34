package dev.lensfx.internal.depth.source;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.Origin;

/** A map as its source gives it: values in one channel, and what is known of them. */
public record StoredDepth(Image values, Origin origin) {}
