package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.Ramp;
import dev.lensfx.internal.system.BackgroundTask;
import java.util.Arrays;

/**
 * Splits each soft edge of a disparity map into a near layer, a far layer and a coverage (alpha). The map is taken as
 * their blend: {@code alpha * near + (1 - alpha) * far}.
 *
 * <p>Each layer is filled by growing the closest surface on its side into the {@link SoftEdgeBand}. So where three
 * surfaces meet, each edge gets its own two depths. The layers come from the rough map, which is smooth. The
 * coverage also comes from the map that {@link OutlineNetwork} has made of it.
 */
final class EdgeLayers {
    /** A smaller step, as a share of the map's range, makes no visible outline. */
    private static final double STEP = 0.035;

    /** Two cells' near layers are one surface if they differ by less than this share of the step. */
    private static final float SAME_FRONT = 0.3f;

    /** A soft edge never quite ends, so a coverage this close to 0 or 1 is rounded to that. */
    private static final Ramp WITHOUT_TAILS = new Ramp(0.03f, 0.97f);

    /** The rough map's share in the coverage. It leaves the lens room to find single hairs by their colour. */
    private static final float ROUGH_SHARE = 0.6f;

    /** The network raises a coverage by at most this factor. Far from the map's edge it would take leaves for hair. */
    private static final float MOST_RAISED = 3;

    /** An edge is vague where the rough map rises by less than this share of its step within one usual edge width. */
    private static final Ramp VAGUE = new Ramp(0.65f, 0.45f);

    /** There doubt goes to the blur: only what the network is sure of stays in front. */
    private static final Ramp SURE = new Ramp(0.55f, 1);

    final int width;
    final int height;

    /** In cells. */
    final double edgeWidth;

    /** For each cell. Away from the edges, both layers are the map itself and the coverage is NaN. */
    final float[] near;

    final float[] far;
    final float[] alpha;

    /** The coverage by the rough map, whose outlines are smoother. Where that is vague, it is {@link #alpha}. */
    final float[] roughAlpha;

    /** The indices of the cells on an edge, in ascending order. */
    final int[] band;

    EdgeLayers(Image rough, Image moved, DisparityRange range, double edgeWidth) {
        this.width = rough.width();
        this.height = rough.height();
        this.edgeWidth = edgeWidth;
        double leastStep = STEP * range.width();
        BackgroundTask<ThinThings> ridges =
                BackgroundTask.start("lensfx-ridges", () -> new ThinThings(rough, moved, range, edgeWidth));
        SoftEdgeBand found = new SoftEdgeBand(rough, moved, leastStep, edgeWidth);
        float[] repaired = found.repaired;
        this.band = found.cells;
        BackgroundTask<float[]> farLayer =
                BackgroundTask.start("lensfx-edges", () -> LayerGrowth.layerOf(found, -1, edgeWidth));
        this.near = LayerGrowth.layerOf(found, 1, edgeWidth);
        this.far = farLayer.await();
        ThinThings thin = ridges.await();
        this.alpha = new float[near.length];
        Arrays.fill(alpha, Float.NaN);
        this.roughAlpha = alpha.clone();
        for (int at : band) {
            float step = (thin.isAt(at) ? thin.crestAt(at) : near[at]) - far[at];
            if (step > leastStep) {
                float byMap = WITHOUT_TAILS.at((found.map[at] - far[at]) / step);
                float byNetwork = Math.min(MOST_RAISED * byMap, WITHOUT_TAILS.at((repaired[at] - far[at]) / step));
                float vague = VAGUE.at(found.rises[at] / step);
                float sure = vague * SURE.at(byNetwork);
                alpha[at] = sure + (1 - vague) * (byNetwork + ROUGH_SHARE * (byMap - byNetwork));
                roughAlpha[at] = sure + (1 - vague) * byMap;
                near[at] = thin.isAt(at) ? thin.depthAt(at) : near[at];
            } else {
                near[at] = repaired[at];
                far[at] = repaired[at];
            }
        }
    }

    /** Whether the second cell's near layer is the surface that is in front at the first. */
    boolean haveSameFront(int at, int other) {
        return Math.abs(near[at] - near[other]) < SAME_FRONT * (near[at] - far[at]);
    }

    /** One of a cell's four neighbours, or the cell itself if that lies outside the map. */
    int neighbour(int at, int direction) {
        int other = direction == 0 ? at - width : direction == 1 ? at + width : direction == 2 ? at - 1 : at + 1;
        boolean inside =
                direction < 2 ? other >= 0 && other < alpha.length : at % width != (direction == 2 ? 0 : width - 1);
        return inside ? other : at;
    }
}
