package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.MixPasses;

/**
 * The cheap, pillowy depth of field of games: the sharp picture fades into one blurred and dilated copy. Sharp things
 * leak into that copy, so they get a halo.
 */
public final class MixBlur extends Effect {
    private final BlurMap blur;

    private MixBlur(BlurMap blur) {
        this.blur = blur;
    }

    /**
     * The copy has the map's largest radius. With a map from a mask, the mask is the copy's share. With any other, the
     * copy fades in between a tenth and a half of that radius.
     */
    public static MixBlur of(BlurMap blur) {
        return new MixBlur(blur);
    }

    @Override
    Passes passes() {
        return new MixPasses(blur.coc());
    }

    @Override
    String settings() {
        return blur.toString();
    }
}
