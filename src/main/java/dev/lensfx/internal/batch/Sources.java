package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.StoredDepth;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a picture and its maps come from.
 *
 * @param map the depth map or the mask, whichever the job uses
 */
public record Sources(
        ImageSource picture,
        @Nullable MapSource map,
        @Nullable MapSource matte,
        @Nullable MapSource focusMask) {

    /** {@code open} gives each of the files as one on this machine. */
    public static Sources of(InputSet files, Function<FileEntry, FileSource> open) {
        Function<@Nullable FileEntry, @Nullable MapSource> map = file -> file == null ? null : open.apply(file);
        return new Sources(
                open.apply(files.picture()),
                map.apply(files.map()),
                map.apply(files.matte()),
                map.apply(files.focusMask()));
    }

    /** The paired depth map, or else the one inside the picture; null if there is neither. */
    public @Nullable StoredDepth depth(Supplier<Image> decoded) {
        return map == null ? picture.embeddedDepth() : map.depth(decoded);
    }

    /** Whether the picture and its depth can be read, so that the other frames of a sequence can follow it. */
    public boolean isReadable() {
        try {
            Image decoded = picture.picture(true);
            depth(() -> decoded);
            return true;
        } catch (LensFxException | IllegalArgumentException | OutOfMemoryError reportedWhenRendered) {
            return false;
        }
    }
}
