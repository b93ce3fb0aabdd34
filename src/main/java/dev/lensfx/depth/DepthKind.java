package dev.lensfx.depth;

/** What the values of a depth map mean. */
public enum DepthKind {
    /** Judge from the file's type, range and name, and from the scene. */
    AUTO,
    /** Distance from the camera, as sensors and renderers store it. Blur follows 1 / distance. */
    DISTANCE,
    /** Larger is nearer: disparity, as stereo matching and most depth networks give it. Blur follows the value. */
    NEAR_WHITE,
    /** Smaller is nearer. Blur follows the value. */
    NEAR_BLACK,
    /** 1 / distance, as Nuke stores it. Unlike near-white it has a unit, so it takes a real lens. */
    INVERSE
}
