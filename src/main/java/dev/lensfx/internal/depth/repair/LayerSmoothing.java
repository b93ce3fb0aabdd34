package dev.lensfx.internal.depth.repair;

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
        float[] layer = isNear ? edges.near : edges.far;
        float[] alpha = edges.alpha;
        int[] band = edges.band;
        float[] changes = new float[band.length];
        int[] taps = new int[5];
        for (int pass = 0; pass < passes; pass++) {
            for (int index = 0; index < band.length; index++) {
                int at = band[index];
                float limit = OTHER_SURFACE * (edges.near[at] - edges.far[at]);
                int x = at % edges.width;
                taps[0] = at;
                taps[1] = x > 0 ? at - 1 : at;
                taps[2] = x + 1 < edges.width ? at + 1 : at;
                taps[3] = at >= edges.width ? at - edges.width : at;
                taps[4] = at + edges.width < layer.length ? at + edges.width : at;
                float sum = 0;
                float total = 1e-3f;
                for (int other : taps) {
                    float gap = layer[other] - layer[at];
                    if (gap < limit && gap > -limit) {
                        float visible = alpha[other] >= 0 ? (isNear ? alpha[other] : 1 - alpha[other]) + HIDDEN : 1;
                        float weight = visible * (1 - gap * gap / (limit * limit));
                        sum += weight * gap;
                        total += weight;
                    }
                }
                changes[index] = sum / total;
            }
            for (int index = 0; index < band.length; index++) {
                layer[band[index]] += changes[index];
            }
        }
    }
}
