package dev.lensfx.studio;

import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.setting.Setting;
import java.util.List;

/** What a file in the studio is used for. */
enum FileRole {
    PHOTO,
    DEPTH,
    MATTE,
    MASK,
    FOCUS_MASK,
    /** A picture of the bokeh's shape. It belongs to the lens, and so carries over to the next photo. */
    SHAPE;

    /** All but the photo. */
    static final List<FileRole> MAPS = List.of(DEPTH, MATTE, MASK, FOCUS_MASK, SHAPE);

    /** The option that names one of the {@link #MAPS}. */
    Setting<String> setting() {
        return switch (this) {
            case PHOTO -> throw new IllegalStateException("no option names the photo");
            case DEPTH -> DepthOptions.DEPTH;
            case MATTE -> DepthOptions.MATTE;
            case SHAPE -> Aperture.PICTURE;
            case MASK -> MaskOptions.MASK;
            case FOCUS_MASK -> CocOptions.FOCUS_MASK;
        };
    }
}
