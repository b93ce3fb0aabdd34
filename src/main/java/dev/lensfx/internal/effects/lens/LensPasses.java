package dev.lensfx.internal.effects.lens;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.engine.DepthOfField;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.setting.AutoOr;
import dev.lensfx.internal.setting.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lens method: lights are boosted, pixels become samples, and slices of those are blurred and joined. */
public final class LensPasses implements DepthOfField {
    private final BlurMap blur;
    private final Optics optics;
    private final double highlights;

    /** {@code shape} takes the place of the blades. */
    public static Passes of(BlurMap blur, Values values, @Nullable AperturePicture shape) {
        LensPasses lens = new LensPasses(blur, values, shape);
        double grain = values.get(LensSettings.GRAIN);
        return grain == 0
                ? lens
                : new Grain(lens, grain == AutoOr.AUTO ? null : Noise.even(grain), values.get(Grain.SEED));
    }

    private LensPasses(BlurMap blur, Values values, @Nullable AperturePicture shape) {
        this.blur = blur;
        Aperture aperture = new Aperture(
                values.get(LensSettings.BLADES),
                values.get(LensSettings.ROUNDNESS),
                values.get(CommonSettings.ANGLE),
                values.get(LensSettings.SQUEEZE),
                values.get(LensSettings.RIM),
                values.get(LensSettings.OBSTRUCTION),
                shape);
        this.optics = new Optics(aperture, values.get(LensSettings.CAT_EYE), values.get(LensSettings.FRINGE));
        this.highlights = values.get(LensSettings.HIGHLIGHTS);
    }

    private LensPasses(BlurMap blur, Optics optics) {
        this.blur = blur;
        this.optics = optics;
        this.highlights = 0;
    }

    @Override
    public double highlights() {
        return highlights;
    }

    @Override
    public LensPasses withoutHighlights() {
        return new LensPasses(blur, optics);
    }

    @Override
    public BlurMap blur() {
        return blur;
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        if (blur.largestRadius() == 0) {
            return input;
        }
        if (highlights == 0) {
            return blur(work, input);
        }
        try (Frame boosted = Highlights.boost(work, input, work.radii(blur), highlights)) {
            return blur(work, boosted);
        }
    }

    private Frame blur(Workspace work, Frame input) {
        List<Slices.Slice> slices = slices();
        try (LensSamples samples = new LensSamples(
                work, input, work.radii(blur), LensLevels.coarsestLevel(slices), LensSamples.guessLevels(blur.min()))) {
            return new LensLevels(samples, optics, slices).render();
        }
    }

    private List<Slices.Slice> slices() {
        return Slices.between(blur.min(), blur.max(), optics.aperture());
    }

    /** The aperture, the cells that enlarging reads, those that the guess reads, and the split of the edges. */
    @Override
    public int reach(Region whole) {
        int blurred = (int) Math.ceil(blur.largestRadius() * optics.aperture().extent())
                + (5 << LensLevels.coarsestLevel(slices()));
        return blurred
                + (4 << LensSamples.guessLevels(blur.min()))
                + 4
                + (highlights == 0 ? 0 : Highlights.reach(whole) + 2);
    }

    @Override
    public int alignment() {
        return 1 << Math.max(LensLevels.coarsestLevel(slices()), LensSamples.guessLevels(blur.min()));
    }

    @Override
    public Program transfers(Workspace work) {
        return LensLevel.program(work);
    }

    @Override
    public int planes(int channels) {
        return 10 * channels
                + 12
                + (optics.fringe() == 0 ? 0 : 2 * channels + 6)
                + (highlights == 0 ? 0 : 8 * channels);
    }

    /** The further layers of a batch, with their aprons. */
    @Override
    public int morePlanesOnImages() {
        return optics.catEye() == 0 ? 9 * (LensLevel.GPU_BATCH - 1) : 0;
    }
}
