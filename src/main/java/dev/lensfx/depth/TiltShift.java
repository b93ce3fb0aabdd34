package dev.lensfx.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.TiltedPlane;

/** The graduated blur of a tilted lens, for a picture that has no depth map. */
public final class TiltShift {
    private TiltShift() {}

    /**
     * A focus along the line through two points, in pixels from the top left. Blur grows with the distance from the
     * line, and the lower side counts as the nearer. The focus's values are fractions of the picture's longer side.
     */
    public static Focus along(Image picture, double x1, double y1, double x2, double y2) {
        return new Focus(TiltedPlane.along(picture, x1, y1, x2, y2));
    }
}
