package dev.lensfx.internal.depth.repair;

import dev.lensfx.internal.text.Text;

/**
 * How a map's edges differ from its picture's, in the picture's pixels.
 *
 * @param width over which the depth changes at an edge; 1 is a hard step in a map of the picture's size
 * @param excess by which near things are wider than in the picture, on each side
 * @param scatter the standard deviation of the distance between the two edges, apart from the excess
 */
public record EdgeError(double width, double excess, double scatter) {
    /** Of a renderer's Z pass, and of a map without edges. */
    public static final EdgeError NONE = new EdgeError(1, 0, 0);

    /** Round things curve away at their outlines, which widens even a hard step a little. */
    private static final double HARD_WIDTH = 1.15;

    /** An exact edge is up to half a pixel from the picture's anti-aliased one, and texture makes that look more. */
    private static final double EXACT_OFFSET = 1.1;

    public boolean isSoft() {
        return width > HARD_WIDTH;
    }

    public boolean isOff() {
        return Math.hypot(excess, scatter) > EXACT_OFFSET;
    }

    /** Whether the edges are wider than a step in a map that is so many times smaller than its picture. */
    boolean isSoftInMap(double enlargement) {
        return width > HARD_WIDTH * enlargement;
    }

    /** The standard deviation of the blur that would make a hard edge this wide. */
    double softness() {
        return Math.sqrt(Math.max(0.05, width * width - 1)) / 2.8;
    }

    /** The scatter that is the map's own, and not the measurement's. */
    double wobble() {
        return Math.sqrt(Math.max(0, scatter * scatter - 0.3));
    }

    /** In a copy of the picture that is so many times smaller. */
    EdgeError reducedBy(double factor) {
        return new EdgeError(Math.max(1, width / factor), excess / factor, scatter / factor);
    }

    /** Such as {@code 4.2 px wide and 1.5 px off}. */
    public String describe() {
        String soft = Text.number(width, 2) + " px wide";
        String off = Text.number(Math.hypot(excess, scatter), 2) + " px off";
        return isSoft() && isOff() ? soft + " and " + off : isSoft() ? soft : off;
    }

    /** Whether near things are too wide. Hair and texture scatter the measurement, so the excess has to stand out. */
    boolean isFat() {
        return excess > Math.max(0.5, 1.5 * scatter);
    }
}
