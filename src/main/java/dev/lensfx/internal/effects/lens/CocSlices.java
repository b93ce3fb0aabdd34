package dev.lensfx.internal.effects.lens;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;

/** Cuts the signed radii of a picture into the slices that the lens method blurs one by one. */
final class CocSlices {
    /** In cells of its level, no aperture reaches farther; a wider one is blurred at half the resolution. */
    static final int WIDEST = 24;
    /** However large the picture, a level takes apertures up to this radius in its cells. */
    private static final int NARROWEST = 8;

    /** A level with up to so many cells along its longer side takes the widest apertures. */
    private static final long FINE_ENOUGH = 1200;

    /** Slices lie a pixel apart, or this share of their radius if that is more. At 15 %, small lights lose 0.5 dB. */
    private static final double GROWTH = 0.1;
    /** Stands in for the neighbour of an outermost slice. */
    private static final float BEYOND = 1e6f;

    /**
     * A slice's signed radius and its neighbours', in pixels; negative is in front of the focus. It is blurred at a
     * resolution that is halved {@code level} times.
     */
    record Slice(float nearer, float radius, float farther, int level) {
        double cells() {
            return Math.abs(radius) / (1 << level);
        }

        /**
         * The radius at which its overlap with nearer slices ends; see OVERLAP_WEIGHT in kernels/common/lens/slices.cl.
         * Only slices at or just in front of the focus overlap, since the gap that this closes fades with the radius.
         */
        float overlapEnd() {
            return radius <= 0 && radius > -4 ? nearer - 1.5f : nearer;
        }

        float[] argument() {
            return new float[] {nearer, radius, farther, overlapEnd()};
        }
    }

    private CocSlices() {}

    /** From far to near. The two extremes are slices themselves, so a distant background gets one crisp aperture. */
    static List<Slice> between(float nearest, float farthest, Aperture aperture, int longerSide) {
        List<Float> radii = new ArrayList<>(List.of(BEYOND));
        radii.addAll(ladder(farthest));
        radii.add(0f);
        List<Float> inFront = ladder(-nearest);
        for (int index = inFront.size() - 1; index >= 0; index--) {
            radii.add(-inFront.get(index));
        }
        radii.add(-BEYOND);
        List<Slice> slices = new ArrayList<>();
        for (int index = 1; index + 1 < radii.size(); index++) {
            int level = 0;
            while (Math.abs(radii.get(index)) * aperture.extent() > widestAt(level, longerSide) << level) {
                level++;
            }
            slices.add(new Slice(radii.get(index + 1), radii.get(index), radii.get(index - 1), level));
        }
        return slices;
    }

    /**
     * The widest aperture that a level takes, in its cells. Halving the resolution softens a disc's rim by about a
     * cell. In a large picture the next level's cells are still too small to see, so it takes over sooner.
     */
    private static int widestAt(int level, int longerSide) {
        return Math.max(NARROWEST, Math.min(WIDEST, (int) (WIDEST * FINE_ENOUGH * (1L << level) / longerSide)));
    }

    static FloatBuffer arguments(List<Slice> slices) {
        FloatBuffer arguments = FloatBuffer.allocate(4 * slices.size());
        for (Slice slice : slices) {
            arguments.put(slice.argument());
        }
        return arguments.rewind();
    }

    /** From the largest radius down to just above 0. */
    private static List<Float> ladder(double largest) {
        List<Float> radii = new ArrayList<>();
        double radius = largest;
        while (radius * GROWTH > 1) {
            radii.add((float) radius);
            radius /= 1 + GROWTH;
        }
        int steps = radius < 0.01 ? 0 : (int) Math.ceil(radius);
        for (int step = steps; step > 0; step--) {
            radii.add((float) (radius * step / steps));
        }
        return radii;
    }
}
