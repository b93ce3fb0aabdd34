package dev.lensfx.internal.lens;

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

    /** A level with fewer cells along its longer side is never halved early. */
    private static final int FEWEST_EARLY_CELLS = 800;

    /** A level with just so many is halved early above this radius, in its cells. */
    private static final double EARLY_RADIUS = 12;

    /** Coarser levels cost little, and looking for their lights would widen the overlap of a large picture's tiles. */
    private static final int LAST_EARLY_LEVEL = 1;

    /** Slices lie a pixel apart, or this share of their radius if that is more. At 15 %, small lights lose 0.5 dB. */
    private static final double GROWTH = 0.1;
    /** Stands in for the neighbour of an outermost slice. */
    private static final float BEYOND = 1e6f;

    private CocSlices() {}

    /** From far to near. The two extremes are slices themselves, so a distant background gets one crisp aperture. */
    static List<CocSlice> between(float nearest, float farthest, Optics optics, int longerSide) {
        List<Float> radii = new ArrayList<>(List.of(BEYOND));
        radii.addAll(ladder(farthest));
        radii.add(0f);
        List<Float> inFront = ladder(-nearest);
        for (int index = inFront.size() - 1; index >= 0; index--) {
            radii.add(-inFront.get(index));
        }
        radii.add(-BEYOND);
        List<CocSlice> slices = new ArrayList<>();
        for (int index = 1; index + 1 < radii.size(); index++) {
            double extent = Math.abs(radii.get(index)) * optics.extent(radii.get(index));
            int level = 0;
            while (extent > widestAt(level, longerSide) << level) {
                level++;
            }
            boolean early = extent > halvedEarlyFrom(level, longerSide);
            slices.add(new CocSlice(radii.get(index + 1), radii.get(index), radii.get(index - 1), level, early));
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

    /** How many of the slices lie at or behind the focus. They come first. */
    static int countBehind(List<CocSlice> slices) {
        int count = 0;
        while (count < slices.size() && slices.get(count).radius() >= 0) {
            count++;
        }
        return count;
    }

    /**
     * The radius in pixels above which a level's blur looks the same at half the resolution, where it has no lights.
     * Like {@link #widestAt}, it falls as the cells get finer, to no less than 4 of them.
     */
    private static double halvedEarlyFrom(int level, int longerSide) {
        double cell = 1 << level;
        double cells = longerSide / cell;
        return level > LAST_EARLY_LEVEL || cells < FEWEST_EARLY_CELLS
                ? Double.POSITIVE_INFINITY
                : cell * Math.max(4, EARLY_RADIUS * FEWEST_EARLY_CELLS / cells);
    }

    static FloatBuffer arguments(List<CocSlice> slices) {
        FloatBuffer arguments = FloatBuffer.allocate(4 * slices.size());
        for (CocSlice slice : slices) {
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
