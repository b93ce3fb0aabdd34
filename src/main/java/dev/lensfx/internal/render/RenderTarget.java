package dev.lensfx.internal.render;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ImageFormat;
import org.jspecify.annotations.Nullable;

/**
 * Where a picture is rendered, and what the result has to fit.
 *
 * @param format whose limits the result keeps within: sample types, alpha, colour spaces and gain maps
 * @param type null unless one was asked for
 */
public record RenderTarget(
        DevicePool devices, ImageFormat format, @Nullable SampleType type) {
    /** For a result that stays in memory. TIFF holds every sample type. */
    public static RenderTarget inMemory(DevicePool devices, @Nullable SampleType type) {
        return new RenderTarget(devices, ImageFormat.TIFF, type);
    }

    /** The result's sample type, for one that would by itself have this one. */
    public SampleType typeFor(SampleType own) {
        return format.nearest(type == null ? own : type);
    }
}
