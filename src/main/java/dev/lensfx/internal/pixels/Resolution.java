package dev.lensfx.internal.pixels;

/** Pixels per inch, across and down. Unless it is {@code absolute}, only the ratio of the two means something. */
public record Resolution(double across, double down, boolean absolute) {
    public static final double INCHES_PER_METRE = 1 / 0.0254;
    public static final double CENTIMETRES_PER_INCH = 2.54;

    /** Whether it is the 72 or 96 that programs write when nobody has chosen one. */
    public boolean isPlaceholder() {
        return across == down && (Math.round(across) == 72 || Math.round(across) == 96);
    }
}
