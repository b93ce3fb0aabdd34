package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import java.util.List;

/** The aperture, and the faults of the lens around it. */
record Optics(Aperture aperture, double catEye, double fringe) {
    /** In the picture's corners, a full cat's eye is 0.36 times as wide as it is long. */
    private static final double MOST_CUT = 1.2;

    /** At full strength, the colours' blurs differ by this share of their radius. */
    private static final double MOST_FRINGE = 0.14;

    private static final int GREEN = 1;

    /**
     * The colours that are blurred together, into a picture of their own.
     *
     * @param behind scales the radius behind the focus
     * @param skipped a bit for each plane that is left to another tint
     */
    record Tint(double behind, double inFront, int skipped) {
        double cellsOf(Slices.Slice slice) {
            return slice.cells() * (slice.radius() > 0 ? behind : inFront);
        }
    }

    /** All colours at once, or else magenta and then green. */
    List<Tint> tints(int channels) {
        double smaller = 1 - MOST_FRINGE * fringe;
        // The colours are followed by their root, which magenta's picture keeps for both.
        int allButGreen = ((2 << channels) - 1) & ~(1 << GREEN);
        return fringe == 0
                ? List.of(new Tint(1, 1, 0))
                : List.of(new Tint(smaller, 1, 1 << GREEN), new Tint(1, smaller, allButGreen));
    }

    /** As kernels/common/lens/barrel.cl takes it, for an aperture of so many cells in a level of one tile. */
    float[] barrel(Workspace finest, int level, double cells) {
        Region whole = finest.whole();
        double radius = cells * aperture.farthest();
        double cell = 1 << level;
        return new float[] {
            (float) ((whole.width() / 2.0 - finest.region().x()) / cell - 0.5),
            (float) ((whole.height() / 2.0 - finest.region().y()) / cell - 0.5),
            (float) (catEye * MOST_CUT * radius * 2 * cell / Math.hypot(whole.width(), whole.height())),
            // A cell that the aperture only touches has its centre this far outside.
            (float) (radius + Math.sqrt(0.5))
        };
    }
}
