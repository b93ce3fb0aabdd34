package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.BackgroundTask;
import org.jspecify.annotations.Nullable;

/** Estimates a picture's clipped light on another thread, while its depth is being prepared. */
public final class PendingLights implements AutoCloseable {
    private final Image picture;
    private final BackgroundTask<ClippedLightEstimator> grid;

    private PendingLights(Image picture) {
        this.picture = picture;
        this.grid = BackgroundTask.start("lensfx-lights", () -> new ClippedLightEstimator(picture));
    }

    /** Null unless the settings ask for automatic highlights, and the picture does not state its lights itself. */
    public static @Nullable PendingLights start(Image picture, SettingValues values) {
        Metadata metadata = picture.metadata();
        boolean needed = values.get(Highlights.AMOUNT).isAuto() && metadata.gainMap() == null && !metadata.isHdr();
        return needed ? new PendingLights(picture) : null;
    }

    /** Estimates them anew if the lens is given other pixels, as after a change of colour space. */
    ClippedLightEstimator in(Image source) {
        return Pixels.array(source).equals(Pixels.array(picture)) ? grid.await() : new ClippedLightEstimator(source);
    }

    @Override
    public void close() {
        grid.finish();
    }
}
