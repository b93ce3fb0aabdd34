package dev.lensfx.studio;

import dev.lensfx.image.Image;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.system.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the studio asks of a {@link PreviewSession}.
 *
 * @param width the most pixels that the answer may have across; a picture is never enlarged
 * @param draft whether half that size will do, for speed. Only for a preview of the whole picture
 * @param crop the part to show at full quality; null for a preview of the whole picture
 */
record PreviewRequest(
        View view,
        JobSpec job,
        List<BrushStroke> strokes,
        int width,
        int height,
        boolean draft,
        @Nullable Crop crop) {
    PreviewRequest withView(View other) {
        return new PreviewRequest(other, job, strokes, width, height, draft, crop);
    }

    /** The picture or the file that is wanted. */
    enum View {
        RESULT,
        /** The photo as it was. It needs neither depth nor a device. */
        ORIGINAL,
        /** The photo tinted by its near and far field. */
        ZONES,
        /** The finished file. */
        FILE,
        /** The depth map with its strokes, as floats in the units of the focus. */
        DEPTH_MAP,
        /** The same map with 16 bits and near in white, as other programs expect it. */
        DEPTH_PICTURE,
        /** The depth brush's strokes alone. */
        DEPTH_PAINT,
        FOCUS_MASK,
        /** No file: only the job that gives the result on the command line. */
        CODE;

        /** Whether it is for the screen, and so of no use once the user has moved on. */
        boolean isForScreen() {
            return this == RESULT || this == ORIGINAL || this == ZONES;
        }
    }

    /** A rectangle in the pixels of the full picture. */
    record Crop(int x, int y, int width, int height) {
        Region in(Image picture) {
            if (x + width > picture.width() || y + height > picture.height()) {
                throw new IllegalArgumentException("the crop reaches outside the picture, which is "
                        + Text.size(picture.width(), picture.height()));
            }
            return new Region(x, y, width, height);
        }
    }
}
