package dev.lensfx.internal.render;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ImageFormat;
import org.jspecify.annotations.Nullable;

/**
 * The devices that render a picture, and the limits that its result must keep.
 *
 * @param format the output's format, which limits the sample type, alpha, the colour space and gain maps
 * @param type the sample type that the user asked for; null for none
 */
public record RenderTarget(
        DevicePool devices, ImageFormat format, @Nullable SampleType type) {
    /** For a result that stays in memory. TIFF holds every sample type. */
    public static RenderTarget inMemory(DevicePool devices, @Nullable SampleType type) {
        return new RenderTarget(devices, ImageFormat.TIFF, type);
    }

    /** The sample type that was asked for, or else {@code natural}; or the nearest one that the format holds. */
    public SampleType typeFor(SampleType natural) {
        return format.nearest(type == null ? natural : type);
    }
}
