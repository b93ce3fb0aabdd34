package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;
import java.util.List;

/**
 * Depth of field as a camera makes it: each point opens into the shape of the aperture and covers what lies behind it.
 * A sharp subject gets no halo, and a blurred foreground turns see-through at its edge.
 */
public final class LensBlur extends Effect {
    @Internal
    public static final Setting BLADES =
            Setting.whole("blades", "N", 0, 16, 0, "lens: 0 is a disc, 3 or more a polygon");

    @Internal
    public static final Setting ROUNDNESS =
            Setting.real("roundness", "R", 0, 1, 0, "lens: bends the blades towards a circle");

    @Internal
    public static final Setting SQUEEZE =
            Setting.real("squeeze", "RATIO", 0.25, 4, 1, "lens: height over width; 2 is anamorphic");

    @Internal
    public static final Setting RIM =
            Setting.real("rim", "R", -1, 1, 0, "lens: a brighter edge, or below 0 a softer one");

    @Internal
    public static final Setting HIGHLIGHTS =
            Setting.real("highlights", "AMOUNT", 0, 10, 0, "lens: opens clipped lights into bokeh; try 1");

    private final BlurMap blur;
    private final Aperture aperture;
    private final double highlights;

    private LensBlur(BlurMap blur, Aperture aperture, double highlights) {
        this.blur = blur;
        this.aperture = aperture;
        this.highlights = highlights;
    }

    /** Blurs each pixel by its radius in the map, with a disc. */
    public static LensBlur of(BlurMap blur) {
        Aperture disc = new Aperture(
                (int) BLADES.fallback(),
                ROUNDNESS.fallback(),
                HexagonBlur.ANGLE.fallback(),
                SQUEEZE.fallback(),
                RIM.fallback(),
                null);
        return new LensBlur(blur, disc, HIGHLIGHTS.fallback());
    }

    /** A polygon of 3 to 16 blades, whose corners lie at the radius; 0 for a disc. */
    public LensBlur blades(int count) {
        if (count == 1 || count == 2) {
            throw new IllegalArgumentException("blades must be 0 for a disc, or from 3 to 16, not " + count);
        }
        Aperture a = aperture;
        return with(new Aperture(BLADES.check(count), a.roundness(), a.degrees(), a.squeeze(), a.rim(), a.picture()));
    }

    /** Bends the blades, from straight at 0 to a circle at 1. */
    public LensBlur roundness(double amount) {
        Aperture a = aperture;
        return with(new Aperture(a.blades(), ROUNDNESS.check(amount), a.degrees(), a.squeeze(), a.rim(), a.picture()));
    }

    /** Turns the aperture counter-clockwise. At 0 a corner points up behind the focus, and down in front of it. */
    public LensBlur angle(double degrees) {
        Aperture a = aperture;
        return with(new Aperture(
                a.blades(), a.roundness(), HexagonBlur.ANGLE.check(degrees), a.squeeze(), a.rim(), a.picture()));
    }

    /**
     * The aperture's height over its width, from 0.25 to 4; 2 is an anamorphic lens. The longer axis keeps the radius.
     */
    public LensBlur squeeze(double ratio) {
        Aperture a = aperture;
        return with(new Aperture(a.blades(), a.roundness(), a.degrees(), SQUEEZE.check(ratio), a.rim(), a.picture()));
    }

    /** From -1, an edge that fades out, to 1, a soap bubble's bright one. */
    public LensBlur rim(double amount) {
        Aperture a = aperture;
        return with(new Aperture(a.blades(), a.roundness(), a.degrees(), a.squeeze(), RIM.check(amount), a.picture()));
    }

    /**
     * Any shape in place of the blades: white on black, or opaque on transparent. Its longer side is twice the radius.
     */
    public LensBlur aperture(Image shape) {
        Aperture a = aperture;
        return with(
                new Aperture(a.blades(), a.roundness(), a.degrees(), a.squeeze(), a.rim(), new AperturePicture(shape)));
    }

    /**
     * Brightens the small lights that an 8-bit photo has clipped, so that they open into bokeh. Try 1; 0 adds nothing.
     */
    public LensBlur highlights(double amount) {
        return new LensBlur(blur, aperture, HIGHLIGHTS.check(amount));
    }

    private LensBlur with(Aperture other) {
        return new LensBlur(blur, other, highlights);
    }

    @Override
    Frame render(Workspace work, Frame input) {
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
                work, input, work.radii(blur), LensPasses.coarsestLevel(slices), LensSamples.guessLevels(blur.min()))) {
            return new LensPasses(samples, aperture, slices).render();
        }
    }

    private List<Slices.Slice> slices() {
        return Slices.between(blur.min(), blur.max(), aperture);
    }

    /** The aperture, the cells that enlarging reads, those that the guess reads, and the split of the edges. */
    @Override
    int reach(Region whole) {
        int blurred =
                (int) Math.ceil(blur.largestRadius() * aperture.extent()) + (5 << LensPasses.coarsestLevel(slices()));
        return blurred
                + (4 << LensSamples.guessLevels(blur.min()))
                + 4
                + (highlights > 0 ? Highlights.reach(whole) : 0);
    }

    @Override
    int alignment() {
        return 1 << Math.max(LensPasses.coarsestLevel(slices()), LensSamples.guessLevels(blur.min()));
    }

    @Override
    Program transfers(Workspace work) {
        return LensLevel.program(work);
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
