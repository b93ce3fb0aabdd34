package dev.lensfx.studio;

import java.time.Duration;

/**
 * The bounds on what the studio holds, however many tabs are open. docs/studio.md states them.
 *
 * @param uploadBytes of one upload
 * @param storedBytes of all uploads on disk
 * @param openPhotos that stay decoded in memory
 * @param openPixels of those photos together. The one in use may be larger by itself
 * @param arrival the time in which a request's headers and body must arrive
 */
record StudioLimits(long uploadBytes, long storedBytes, int openPhotos, long openPixels, Duration arrival) {
    static final StudioLimits DEFAULT =
            new StudioLimits(500_000_000L, 4_000_000_000L, 4, 32_000_000, Duration.ofSeconds(60));
}
