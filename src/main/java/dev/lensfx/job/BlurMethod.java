package dev.lensfx.job;

/** How {@link Job#dof()} blurs. */
public enum BlurMethod {
    /** As a camera does. */
    LENS,
    /** Softly, at a cost that does not grow with the radius. */
    DIFFUSION,
    /** With hexagonal bokeh, as games and phone apps do. */
    HEXAGON,
    /** By fading into one blurred copy. */
    MIX
}
