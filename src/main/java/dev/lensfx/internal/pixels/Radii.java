package dev.lensfx.internal.pixels;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.Backdoor;
import dev.lensfx.internal.setting.Setting;
import org.jspecify.annotations.Nullable;

/** The limit of a blur's radius, and what a blur map does not show its users. */
public final class Radii {
    public static final int LARGEST = 1024;

    /** In place of a coverage: the pixel is neither background nor solid subject, and has its one radius. */
    public static final float UNMATTED = -1;

    public static final Setting<Double> RADIUS =
            Setting.real("radius", "PIXELS", 0, LARGEST, "radius of the most blurred pixel");

    public static final Backdoor<Access> DOOR = new Backdoor<>(BlurMap.class);

    /** What {@link BlurMap} offers. */
    public interface Access {
        BlurMap adopt(Image radii, float min, float max, float maskRadius, @Nullable Image coverage);

        @Nullable
        Image coverageOf(BlurMap blur);

        float maskRadiusOf(BlurMap blur);
    }

    private Radii() {}

    /** Takes over a grey float picture whose extremes are known; {@code maskRadius} as in {@link #maskRadius}. */
    public static BlurMap adopt(Image radii, double min, double max, double maskRadius) {
        return DOOR.open().adopt(radii, (float) min, (float) max, (float) maskRadius, null);
    }

    /** The radius that white stands for if the map came from a mask, else 0. */
    public static float maskRadius(BlurMap blur) {
        return DOOR.open().maskRadiusOf(blur);
    }

    /** The same radii under a sharp subject. Where that covers a pixel in part, the radius is the background's. */
    public static BlurMap withCoverage(BlurMap blur, Image coverage) {
        return DOOR.open().adopt(blur.toImage(), blur.min(), blur.max(), maskRadius(blur), coverage);
    }

    /** A grey float picture; null if the map has no matte. */
    public static @Nullable Image coverage(BlurMap blur) {
        return DOOR.open().coverageOf(blur);
    }
}
