package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;

/**
 * The cheap, pillowy depth of field of games: the sharp picture fades into one blurred and dilated copy. Sharp things
 * leak into that copy, so they get a halo.
 */
public final class MixBlur extends Effect {
    private final BlurMap blur;
    private final float radius;

    private MixBlur(BlurMap blur) {
        this.blur = blur;
        this.radius = Math.max(blur.maskRadius(), blur.largestRadius());
    }

    /**
     * The copy has the map's largest radius. With a map from a mask, the mask is the copy's share. With any other, the
     * copy fades in between a tenth and a half of that radius.
     */
    public static MixBlur of(BlurMap blur) {
        return new MixBlur(blur);
    }

    @Override
    Frame render(Workspace work, Frame input) {
        if (blur.largestRadius() == 0) {
            return input;
        }
        try (Frame boxed = box().render(work, input);
                Frame grown = dilation().render(work, boxed)) {
            return work.program("composite.cl")
                    .draw("mix_by_radius", input, grown, work.radii(blur), radius, blur.maskRadius() > 0);
        }
    }

    private BoxBlur box() {
        return BoxBlur.of(radius / 2);
    }

    private Dilation dilation() {
        return Dilation.of(Math.round(radius / 2));
    }

    @Override
    int reach(Region whole) {
        return box().reach(whole) + dilation().reach(whole);
    }

    @Override
    Light light() {
        return Light.LINEAR;
    }

    @Override
    void checkFits(int width, int height) {
        DepthOfField.checkFits(blur, width, height);
    }
}
