package dev.lensfx.internal.repair;

import static dev.lensfx.internal.repair.ContourProfiles.NO_EDGE;
import static dev.lensfx.internal.repair.ContourProfiles.OFFSETS;

import java.util.Arrays;

/**
 * Where the picture's outline lies beside each point of a contour. It is an active contour, solved as a hidden Markov
 * model by the forward-backward algorithm (Rabiner, 1989). The states are the offsets of {@link ContourProfiles}, which
 * drift slowly, and one more for an outline that is ragged, as hair is. So an offset carries over a stretch where the
 * subject and the background look alike.
 */
final class ContourOffsets {
    private static final int RAGGED = OFFSETS;
    private static final int STATES = OFFSETS + 1;

    /** The probability of moving by one offset from a point to the next, in each direction. */
    private static final float DRIFT = 0.05f;

    /** The probability of changing between a clean outline and a ragged one, from a point to the next. */
    private static final float SWITCH = 0.0002f;

    /** An edge that lies one edge width from the contour has its strength divided by 1 + this. */
    private static final float DISTANCE_PENALTY = 2;

    /**
     * The likelihood of the ragged state, where an average offset has 1. It goes from the first value in a profile
     * without edges to the second in one that is full of them.
     */
    private static final float RAGGED_WITHOUT_EDGES = 0.95f;

    private static final float RAGGED_WITH_EDGES = 1.05f;

    /** For each point: the mean and the standard deviation of the offset, in edge widths towards the far side. */
    final float[] mean;

    final float[] deviation;

    /** For each point, the probability that the outline is clean. */
    final float[] clean;

    /** @param strengths from {@link ContourProfiles#edgeStrengths} */
    ContourOffsets(float[] strengths) {
        int count = strengths.length / OFFSETS;
        this.mean = new float[count];
        this.deviation = new float[count];
        this.clean = new float[count];
        float[] likelihoods = likelihoods(strengths);
        float[] forward = new float[count * STATES];
        float[] belief = firstBelief();
        for (int point = 0; point < count; point++) {
            System.arraycopy(belief, 0, forward, point * STATES, STATES);
            advance(belief, likelihoods, point * STATES);
        }
        belief = firstBelief();
        for (int point = count - 1; point >= 0; point--) {
            int first = point * STATES;
            double total = 1e-30;
            double sum = 0;
            double squares = 0;
            for (int offset = 0; offset < OFFSETS; offset++) {
                double posterior = forward[first + offset] * likelihoods[first + offset] * belief[offset];
                total += posterior;
                sum += posterior * offset;
                squares += posterior * offset * offset;
            }
            // Both passes hold the prior, which is OFFSETS times greater for the ragged state. It must count once.
            double ragged = forward[first + RAGGED] * likelihoods[first + RAGGED] * belief[RAGGED] / OFFSETS;
            mean[point] = ContourProfiles.distanceOf((float) (sum / total));
            deviation[point] =
                    (float) (Math.sqrt(Math.abs(squares * total - sum * sum)) / total * ContourProfiles.SPACING);
            clean[point] = (float) (total / (total + ragged));
            advance(belief, likelihoods, first);
        }
    }

    private static float[] firstBelief() {
        float[] belief = new float[STATES];
        Arrays.fill(belief, 0.5f / OFFSETS);
        belief[RAGGED] = 0.5f;
        return belief;
    }

    /** For each point and then each state. */
    private static float[] likelihoods(float[] strengths) {
        float[] closeness = new float[OFFSETS];
        for (int offset = 0; offset < OFFSETS; offset++) {
            float distance = ContourProfiles.distanceOf(offset);
            closeness[offset] = 1 / (1 + DISTANCE_PENALTY * distance * distance);
        }
        float[] likelihoods = new float[strengths.length / OFFSETS * STATES];
        for (int first = 0, next = 0; first < strengths.length; first += OFFSETS) {
            float average = 0;
            for (int offset = 0; offset < OFFSETS; offset++) {
                average += strengths[first + offset] / OFFSETS;
            }
            for (int offset = 0; offset < OFFSETS; offset++) {
                // Only real edges pay for their distance. Otherwise a stretch without any would be pulled to 0.
                float strength = strengths[first + offset];
                likelihoods[next++] =
                        (strength > NO_EDGE ? NO_EDGE + (strength - NO_EDGE) * closeness[offset] : strength) / average;
            }
            float edges = average > NO_EDGE ? 1 - NO_EDGE / average : 0;
            likelihoods[next++] = RAGGED_WITHOUT_EDGES + edges * (RAGGED_WITH_EDGES - RAGGED_WITHOUT_EDGES);
        }
        return likelihoods;
    }

    /** Weighs a belief by one point's likelihoods, and moves it on to the next point. */
    private static void advance(float[] belief, float[] likelihoods, int first) {
        float total = 0;
        for (int state = 0; state < STATES; state++) {
            belief[state] *= likelihoods[first + state];
            total += belief[state];
        }
        float ragged = belief[RAGGED] / total;
        float kept = (1 - SWITCH) / total;
        float gained = SWITCH * ragged / OFFSETS;
        float before = belief[0];
        for (int offset = 0; offset < OFFSETS; offset++) {
            float own = belief[offset];
            float after = offset + 1 < OFFSETS ? belief[offset + 1] : own;
            belief[offset] = (own + DRIFT * (before + after - 2 * own)) * kept + gained;
            before = own;
        }
        belief[RAGGED] = ragged + SWITCH * (1 - 2 * ragged);
    }
}
