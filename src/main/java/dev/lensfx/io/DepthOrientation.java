package dev.lensfx.io;

/** How a depth map lies when its photo's file says to turn or mirror the pixels for display. */
public enum DepthOrientation {
    /**
     * A map inside the photo is {@link #STORED}. A separate one is {@link #SHOWN}, unless only the stored shape fits.
     */
    AUTO,
    /** Like the photo's pixels in its file. */
    STORED,
    /** Like the photo on a screen. */
    SHOWN
}
