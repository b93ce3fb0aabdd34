package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;

/** A photo's noise as one number, for a preview's grain. */
public final class NoiseLevel {
    private NoiseLevel() {}

    /**
     * In the units of {@link Grain#AMOUNT}: the standard deviation in levels of 255, averaged over all brightnesses.
     */
    public static double of(Image photo) {
        return 255
                * NoiseProfile.in(photo).byLevel().stream()
                        .mapToDouble(Double::doubleValue)
                        .average()
                        .orElse(0);
    }
}
