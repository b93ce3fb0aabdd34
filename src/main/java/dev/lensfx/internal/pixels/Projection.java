package dev.lensfx.internal.pixels;

/**
 * How a picture shows its scene, as far as that decides where light may spread.
 *
 * @param wraps whether each eye's picture goes all the way round, so that its left edge joins its right
 */
public record Projection(Eyes eyes, boolean wraps) {
    public static final Projection FLAT = new Projection(Eyes.ONE, false);

    /** How a stereo pair shares one picture. */
    public enum Eyes {
        ONE,
        SIDE_BY_SIDE,
        TOP_AND_BOTTOM
    }

    /** For the picture after a quarter turn, in which a seam would run across. */
    public Projection transposed() {
        return new Projection(
                eyes == Eyes.ONE ? eyes : eyes == Eyes.SIDE_BY_SIDE ? Eyes.TOP_AND_BOTTOM : Eyes.SIDE_BY_SIDE, false);
    }
}
