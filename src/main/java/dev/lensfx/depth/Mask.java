package dev.lensfx.depth;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.MaskImage;

/**
 * Says where to blur, in place of a depth map: white is full blur and black is sharp. The sharp part counts as the
 * subject in front. A mask is data, and is never gamma-decoded. Immutable.
 */
public final class Mask {

    private final MaskImage mask;

    private Mask(MaskImage mask) {
        this.mask = mask;
    }

    /** A mask from any picture. */
    public static Mask of(Image picture) {
        return new Mask(MaskImage.of(picture));
    }

    /** Chooses the channel. */
    public Mask channel(MaskChannel chosen) {
        return new Mask(mask.channel(chosen));
    }

    /** Swaps black and white, for a mask in which the subject is white. */
    public Mask inverted() {
        return new Mask(mask.inverted());
    }

    /** Scales the mask to the picture. */
    public Mask fitTo(Image picture) {
        return new Mask(mask.fitTo(picture));
    }

    /** The blur in which white has this radius, in pixels. */
    public BlurMap radius(double pixels) {
        return new BlurMap(mask.radius(pixels));
    }

    /** One line on how the mask is read, such as {@code alpha, inverted}. */
    public String describe() {
        return mask.describe();
    }
}
