package dev.lensfx.effect;

import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;

/** A glow around bright things: a bright pass, blurred and screened over the picture. */
public final class Bloom extends Effect {
    @Internal
    public static final Setting THRESHOLD =
            Setting.real("threshold", "LUMA", 0, 1e6, 0.5, "what is brighter glows; white is 1");

    @Internal
    public static final Setting SIZE = GaussianBlur.SIZE.as(20, "width of the glow; 6 sigma if only --sigma is given");

    @Internal
    public static final Setting SIGMA = GaussianBlur.SIGMA.as(50, "how fast the glow falls off within its size");

    @Internal
    public static final Setting STRENGTH = Setting.real("strength", "FACTOR", 0, 100, 1, "scales the glow");

    private static final int UNSET = -1;

    private final double threshold;
    private final int size;
    private final double sigma;
    private final double strength;

    private Bloom(double threshold, int size, double sigma, double strength) {
        this.threshold = threshold;
        this.size = size;
        this.sigma = sigma;
        this.strength = strength;
    }

    /** The classic settings: threshold 0.5, size 20, sigma 50, strength 1. */
    public static Bloom classic() {
        return new Bloom(THRESHOLD.fallback(), UNSET, UNSET, STRENGTH.fallback());
    }

    /** Pixels whose luma exceeds this glow; white is 1. */
    public Bloom threshold(double luma) {
        return new Bloom(THRESHOLD.check(luma), size, sigma, strength);
    }

    /** The width of the glow in pixels. */
    public Bloom size(int pixels) {
        return new Bloom(threshold, SIZE.check(pixels), sigma, strength);
    }

    /** The standard deviation of the glow in pixels. Unless a size is set too, the glow reaches three times as far. */
    public Bloom sigma(double pixels) {
        return new Bloom(threshold, size, SIGMA.check(pixels), strength);
    }

    /** Scales the glow. */
    public Bloom strength(double factor) {
        return new Bloom(threshold, size, sigma, STRENGTH.check(factor));
    }

    /** The blur of the bright pass. */
    @Internal
    public GaussianBlur blur() {
        if (sigma == UNSET) {
            return GaussianBlur.of(SIGMA.fallback()).size(size == UNSET ? (int) SIZE.fallback() : size);
        }
        return size == UNSET ? GaussianBlur.of(sigma) : GaussianBlur.of(sigma).size(size);
    }

    @Override
    Frame render(Workspace work, Frame input) {
        try (Frame bright = new BrightPass(threshold).render(work, input);
                Frame glow = blur().render(work, bright)) {
            return Screen.draw(work, input, glow, strength);
        }
    }

    @Override
    int reach(Region whole) {
        return blur().reach(whole);
    }
}
