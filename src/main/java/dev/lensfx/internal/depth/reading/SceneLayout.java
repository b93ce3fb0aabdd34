package dev.lensfx.internal.depth.reading;

import static dev.lensfx.internal.depth.reading.DepthThumbnail.SIDE;

/** Tells from the layout of a scene whether a map's values grow towards the camera. */
final class SceneLayout {
    private static final double CLEAR_GROUND = 0.4;

    private SceneLayout() {}

    /**
     * A score from -1 (larger is farther) to 1 (larger is nearer). Pairs of pixels vote, of which one is usually the
     * nearer: bottom against top, each row against the one above, and centre against sides. Only the order of the
     * values counts, and NaN has no vote.
     */
    static double largerIsNearer(DepthThumbnail map) {
        double lowerHalf = 0;
        double slope = 0;
        double centre = 0;
        int half = SIDE / 2;
        for (int y = 0; y < half; y++) {
            for (int x = 0; x < SIDE; x++) {
                lowerHalf += vote(map.at(x, SIDE - 1 - y), map.at(x, y));
                // The ground comes nearer row by row.
                slope += vote(map.at(x, half + y), map.at(x, half + y - 1));
                // A subject stands before what is beside it.
                float middle = map.at(SIDE / 3 + x / 3, SIDE / 4 + y);
                centre += vote(middle, map.at(x < half ? x / 4 : SIDE - 1 - (x - half) / 4, SIDE / 4 + y));
            }
        }
        double ground = (0.55 * lowerHalf + 0.45 * slope) / (half * SIDE);
        // The ground is the more reliable cue: down a street or a tunnel, the centre is the farthest part.
        return Math.abs(ground) > CLEAR_GROUND ? ground : 0.6 * ground + 0.4 * centre / (half * SIDE);
    }

    private static int vote(float nearer, float farther) {
        return nearer > farther ? 1 : nearer < farther ? -1 : 0;
    }

    /**
     * From -1 to 1: whether most of the map lies at the low end of its values. Disparity squeezes all that is distant
     * together, and near things cover less of a picture, so a map in which near is white is mostly dark.
     */
    static double mostlyLow(DepthThumbnail map) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        double sum = 0;
        int count = 0;
        for (int cell = 0; cell < SIDE * SIDE; cell++) {
            float value = map.at(cell % SIDE, cell / SIDE);
            if (Float.isFinite(value)) {
                low = Math.min(low, value);
                high = Math.max(high, value);
                sum += value;
                count++;
            }
        }
        return high > low ? 1 - 2 * (sum / count - low) / (high - low) : 0;
    }
}
