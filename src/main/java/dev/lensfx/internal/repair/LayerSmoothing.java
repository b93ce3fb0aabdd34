package dev.lensfx.internal.repair;

import java.util.Arrays;

/**
 * Smooths the two layers of {@link EdgeLayers} by anisotropic diffusion (Perona and Malik, 1990). Where three surfaces
 * meet, a layer is a patchwork of two of them, and its sharp patches would show as specks and barbs.
 */
final class LayerSmoothing {
    private static final int NEAR_PASSES = 6;
    private static final int FAR_PASSES = 3;

    /** A neighbour that differs by this share of the edge's step is another surface, and does not count. */
    private static final float OTHER_SURFACE = 0.7f;

    /** The weight of a cell in which the layer is hidden. */
    private static final float HIDDEN = 0.02f;

    private LayerSmoothing() {}

    /** Changes the layers in {@code edges}. */
    static void apply(EdgeLayers edges) {
        smooth(edges, true, NEAR_PASSES);
        smooth(edges, false, FAR_PASSES);
    }

    private static void smooth(EdgeLayers edges, boolean isNear, int passes) {
        float[] near = edges.near;
        float[] far = edges.far;
        float[] layer = isNear ? near : far;
        int[] band = edges.band;
        int width = edges.width;
        float[] visible = visibilityOf(edges, isNear);
        float[] changes = new float[band.length];
        for (int pass = 0; pass < passes; pass++) {
            for (int index = 0, rowStart = 0; index < band.length; index++) {
                int at = band[index];
                while (at >= rowStart + width) {
                    rowStart += width;
                }
                int left = at > rowStart ? at - 1 : at;
                int right = at + 1 < rowStart + width ? at + 1 : at;
                int above = at >= width ? at - width : at;
                int below = at + width < layer.length ? at + width : at;
                float own = layer[at];
                float toLeft = layer[left] - own;
                float toRight = layer[right] - own;
                float toAbove = layer[above] - own;
                float toBelow = layer[below] - own;
                float limit = OTHER_SURFACE * (near[at] - far[at]);
                if (limit > 0) {
                    float perLimit = 1 / limit;
                    float ofLeft = visible[left] * similarity(toLeft * perLimit);
                    float ofRight = visible[right] * similarity(toRight * perLimit);
                    float ofAbove = visible[above] * similarity(toAbove * perLimit);
                    float ofBelow = visible[below] * similarity(toBelow * perLimit);
                    changes[index] = (ofLeft * toLeft + ofRight * toRight + ofAbove * toAbove + ofBelow * toBelow)
                            / (1e-3f + visible[at] + ofLeft + ofRight + ofAbove + ofBelow);
                } else {
                    changes[index] = 0;
                }
            }
            for (int index = 0; index < band.length; index++) {
                layer[band[index]] += changes[index];
            }
        }
    }

    /** The weight of each cell: the share of it in which the layer shows. */
    private static float[] visibilityOf(EdgeLayers edges, boolean isNear) {
        float[] alpha = edges.alpha;
        float[] visible = new float[alpha.length];
        Arrays.fill(visible, 1);
        for (int at : edges.band) {
            if (alpha[at] >= 0) {
                visible[at] = (isNear ? alpha[at] : 1 - alpha[at]) + HIDDEN;
            }
        }
        return visible;
    }

    /** Falls from 1 for no gap to 0 for a gap of 1 or -1, and stays there. */
    private static float similarity(float gap) {
        float share = 1 - gap * gap;
        return share > 0 ? share : 0;
    }
}
