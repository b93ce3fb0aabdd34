package dev.lensfx.internal.depth;

import static dev.lensfx.internal.depth.DepthThumbnail.SIDE;

import dev.lensfx.image.Image;

/** Tells from the layout of a scene whether a map's values grow towards the camera. */
final class SceneLayout {
    private static final double CLEAR_GROUND = 0.4;

    /** So many pairs vote on each cue. */
    private static final int PAIRS = SIDE * SIDE / 2;

    /** The least change across three samples, as a share of their size, at which a slope's shape can be told. */
    private static final double STEEP = 0.05;

    /** A mean of votes. Where most pairs have none, the others count as a quarter of all. */
    private static final class Poll {
        private int sum;
        private int count;

        void add(float nearer, float farther) {
            sum += nearer > farther ? 1 : nearer < farther ? -1 : 0;
            count += Float.isNaN(nearer) || Float.isNaN(farther) ? 0 : 1;
        }

        double mean() {
            return sum / Math.max(count, PAIRS / 4.0);
        }
    }

    private SceneLayout() {}

    /**
     * A score from -1 (larger is farther) to 1 (larger is nearer). Pairs of pixels vote, of which one is usually the
     * nearer: bottom against top, each row against the one above, and centre against sides. Only the order of the
     * values counts, and NaN has no vote.
     */
    static double largerIsNearer(DepthThumbnail map) {
        Poll lowerHalf = new Poll();
        Poll slope = new Poll();
        Poll centre = new Poll();
        int half = SIDE / 2;
        for (int y = 0; y < half; y++) {
            for (int x = 0; x < SIDE; x++) {
                lowerHalf.add(map.at(x, SIDE - 1 - y), map.at(x, y));
                // The ground comes nearer row by row.
                slope.add(map.at(x, half + y), map.at(x, half + y - 1));
                // A subject stands before what is beside it.
                float middle = map.at(SIDE / 3 + x / 3, SIDE / 4 + y);
                centre.add(middle, map.at(x < half ? x / 4 : SIDE - 1 - (x - half) / 4, SIDE / 4 + y));
            }
        }
        double ground = 0.55 * lowerHalf.mean() + 0.45 * slope.mean();
        // The ground is the more reliable cue: down a street or a tunnel, the centre is the farthest part.
        return Math.abs(ground) > CLEAR_GROUND ? ground : 0.6 * ground + 0.4 * centre.mean();
    }

    /**
     * From -1 (distances) to 1 (their inverses), wherever the camera points. In a perspective picture, 1 / z changes
     * evenly along a plane. So the middle of three samples is the mean of the outer two in an inverse map, and their
     * harmonic mean in a map of distances.
     */
    static double planesAreEven(Image map) {
        int step = Math.max(1, Math.min(map.width(), map.height()) / 24);
        Poll poll = new Poll();
        for (int y = step; y + step < map.height(); y += step) {
            for (int x = step; x + step < map.width(); x += step) {
                for (int across = 0; across <= step; across += step) {
                    double first = map.sample(x - across, y - (step - across), 0);
                    double last = map.sample(x + across, y + (step - across), 0);
                    double fromMean = Math.abs(map.sample(x, y, 0) - (first + last) / 2);
                    double fromHarmonic = Math.abs(map.sample(x, y, 0) - 2 * first * last / (first + last));
                    if (Math.abs((first - last) / (first + last)) > STEEP / 2
                            && Math.min(fromMean, fromHarmonic) < Math.max(fromMean, fromHarmonic) / 4) {
                        poll.add((float) fromHarmonic, (float) fromMean);
                    }
                }
            }
        }
        return poll.mean();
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
