package dev.lensfx.internal.preview;

import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.setting.Setting;
import org.jspecify.annotations.Nullable;

/** What a file in the studio is used for. */
public enum FileRole {
    PHOTO,
    DEPTH,
    MATTE,
    MASK,
    FOCUS_MASK,
    /** A picture of the bokeh's shape. It belongs to the lens, and so carries over to the next photo. */
    SHAPE;

    /** The option that names a file of this role; null for the photo. */
    public @Nullable Setting<String> setting() {
        return switch (this) {
            case PHOTO -> null;
            case DEPTH -> DepthOptions.DEPTH;
            case MATTE -> DepthOptions.MATTE;
            case SHAPE -> Aperture.PICTURE;
            case MASK -> MaskOptions.MASK;
            case FOCUS_MASK -> CocOptions.FOCUS_MASK;
        };
    }
}
