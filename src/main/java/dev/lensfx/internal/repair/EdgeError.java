package dev.lensfx.internal.repair;

import dev.lensfx.internal.system.Text;

/**
 * How a map's edges differ from its picture's, in the picture's pixels.
 *
 * @param width the distance over which the depth changes at an edge; 1 is a hard step in a map of the picture's size
 * @param excess the median offset of the map's edges; positive if near objects are wider than in the picture
 * @param scatter the standard deviation of the offsets about that median
 */
public record EdgeError(double width, double excess, double scatter) {
    /** No error, as in a renderer's Z pass or a map without edges. */
    public static final EdgeError NONE = new EdgeError(1, 0, 0);

    /**
     * Edges up to this width count as hard. It is above 1, since a round object curves away at its outline, which
     * widens even a hard step.
     */
    private static final double HARD_WIDTH = 1.15;

    /**
     * Edges with up to this offset count as exact. Even those lie up to half a pixel from the picture's anti-aliased
     * edge, and texture adds noise to the measurement.
     */
    private static final double EXACT_OFFSET = 1.1;

    /** A renderer's pixel filter makes edges up to this wide. */
    private static final double FILTERED_WIDTH = 2.2;

    /** Whether the edges are in the right place, and no softer than those of a renderer's anti-aliased Z. */
    public boolean isAntiAliasing() {
        return width < FILTERED_WIDTH && !isOff();
    }

    public boolean isSoft() {
        return width > HARD_WIDTH;
    }

    public boolean isOff() {
        return Math.hypot(excess, scatter) > EXACT_OFFSET;
    }

    /**
     * Whether the edges are soft in the map's own resolution, and not only because the map is enlarged by this factor.
     */
    boolean isSoftInMap(double enlargement) {
        return width > HARD_WIDTH * enlargement;
    }

    /** The standard deviation of the blur that would make a hard edge this wide. */
    double softness() {
        return Math.sqrt(Math.max(0.05, width * width - 1)) / 2.8;
    }

    /** The scatter without the measurement's own noise, whose variance is taken as 0.3 square pixels. */
    double wobble() {
        return Math.sqrt(Math.max(0, scatter * scatter - 0.3));
    }

    /** The same error in a copy of the picture that is smaller by this factor. */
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
