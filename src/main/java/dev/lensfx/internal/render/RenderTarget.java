package dev.lensfx.internal.render;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.formats.ImageFormat;
import org.jspecify.annotations.Nullable;

/**
 * The devices that render a scene, and the form of the result.
 *
 * @param format the output's format, which limits the sample type, alpha, the colour space and gain maps
 * @param type the sample type that the user asked for; null for none
 * @param preview renders at a smaller size. The focus is still chosen at full size, so it is that of the export
 * @param lastUse whether the scene is not rendered again, so that its depth may be overwritten to save memory
 * @param convertsSpace whether a colour space that the format cannot name becomes sRGB
 */
public record RenderTarget(
        DevicePool devices,
        ImageFormat format,
        @Nullable SampleType type,
        @Nullable PreviewScaler preview,
        boolean lastUse,
        boolean convertsSpace) {
    /** For a result that stays in memory. TIFF holds every sample type. */
    public static final ImageFormat IN_MEMORY = ImageFormat.TIFF;

    public RenderTarget(DevicePool devices, ImageFormat format, @Nullable SampleType type) {
        this(devices, format, type, null, false);
    }

    /** For a result that stays in memory as its picture is, even in a colour space that no format can name. */
    public static RenderTarget unconverted(DevicePool devices) {
        return new RenderTarget(devices, IN_MEMORY, null, null, false, false);
    }

    public RenderTarget(
            DevicePool devices,
            ImageFormat format,
            @Nullable SampleType type,
            @Nullable PreviewScaler preview,
            boolean lastUse) {
        this(devices, format, type, preview, lastUse, true);
    }

    /** The sample type that was asked for, or else {@code natural}; or the nearest one that the format holds. */
    public SampleType typeFor(SampleType natural) {
        return format.nearest(type == null ? natural : type);
    }
}
