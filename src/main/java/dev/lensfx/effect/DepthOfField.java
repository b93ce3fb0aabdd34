package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.Text;

/** What the effects that take a {@link BlurMap} share. */
final class DepthOfField {
    private DepthOfField() {}

    static void checkFits(BlurMap blur, int width, int height) {
        if (blur.width() != width || blur.height() != height) {
            throw new IllegalArgumentException("the blur map is " + Text.size(blur.width(), blur.height())
                    + " but the picture is " + Text.size(width, height)
                    + ": call fitTo(picture) on the depth map or mask first");
        }
    }
}
