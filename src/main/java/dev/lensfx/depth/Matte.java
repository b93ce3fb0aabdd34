package dev.lensfx.depth;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.pixels.CocMap;

/**
 * An alpha matte: how much of each pixel a subject covers. White is the subject, and grey is hair, glass or an outline.
 * In a grey pixel only the background's share is blurred, and the subject's share stays sharp. It is read like a
 * {@link Mask}: by its alpha if it is a cut-out. Immutable.
 */
public final class Matte {
    private final MaskImage source;

    private Matte(MaskImage source) {
        this.source = source;
    }

    /** A matte from any picture. */
    public static Matte of(Image picture) {
        return new Matte(MaskImage.of(picture));
    }

    /** Scales the matte to the picture. */
    public Matte fitTo(Image picture) {
        return new Matte(source.fitTo(picture));
    }

    /** The blur in which all but the subject has this radius, in pixels. With depth, see {@link DepthMap#matte}. */
    public BlurMap radius(double pixels) {
        return new BlurMap(source.toMatte().before(CocMap.RADIUS.check(pixels)));
    }

    /** One line on how the matte is read, such as {@code alpha}. */
    public String describe() {
        return source.describe();
    }

    MaskImage source() {
        return source;
    }
}
