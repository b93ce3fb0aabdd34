package dev.lensfx.internal.engine;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.text.Text;

/** The passes of an effect that blurs each pixel by its radius in a map. */
public interface DepthOfField extends Passes {
    @Override
    BlurMap blur();

    @Override
    default boolean smooths() {
        return true;
    }

    @Override
    default boolean prefersLinear() {
        return true;
    }

    @Override
    default void checkFits(int width, int height) {
        checkFits(blur(), width, height);
    }

    static void checkFits(BlurMap blur, int width, int height) {
        if (blur.width() != width || blur.height() != height) {
            throw new IllegalArgumentException("the blur map is " + Text.size(blur.width(), blur.height())
                    + " but the picture is " + Text.size(width, height)
                    + ": call fitTo(picture) on the depth map or mask first");
        }
    }
}
