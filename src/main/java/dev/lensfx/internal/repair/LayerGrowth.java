package dev.lensfx.internal.repair;

import dev.lensfx.internal.pixels.Ramp;

/**
 * Fills one layer of {@link EdgeLayers} by growing the surfaces beside the band into it, one ring of cells at a time.
 * Where no surface arrives, the layer is the map's local extreme.
 */
final class LayerGrowth {
    /** A surface grows only into cells that lie on its side, to within this share of the step. */
    private static final float SLACK = 0.005f;

    /**
     * How far a surface's depth is carried into the band, in edge widths. It has full weight for half of this distance,
     * and then fades to the map's local extreme.
     */
    private static final double REACH = 3;

    private final SoftEdgeBand band;
    private final int width;
    private final int side;
    private final float[] layer;

    /** 0 outside the band, -1 where no surface has arrived, and otherwise the ring in which one did. */
    private final byte[] ringOf;

    private LayerGrowth(SoftEdgeBand band, int side) {
        this.band = band;
        this.width = band.width;
        this.side = side;
        this.layer = band.map.clone();
        this.ringOf = band.marks.clone();
    }

    /**
     * @param side 1 for the near layer, -1 for the far one
     * @param edgeWidth in cells
     */
    static float[] layerOf(SoftEdgeBand band, int side, double edgeWidth) {
        LayerGrowth growth = new LayerGrowth(band, side);
        growth.grow();
        growth.fade((int) Math.ceil(REACH * edgeWidth));
        return growth.layer;
    }

    private void grow() {
        int[] queue = new int[band.cells.length];
        int count = 0;
        for (int at : band.rim) {
            if (arrives(at, at % width, 1)) {
                queue[count++] = at;
            }
        }
        for (int next = 0; next < count && ringOf[queue[next]] < Byte.MAX_VALUE; next++) {
            int at = queue[next];
            int x = at % width;
            int ring = ringOf[at] + 1;
            if (at >= width && ringOf[at - width] < 0 && arrives(at - width, x, ring)) {
                queue[count++] = at - width;
            }
            if (at + width < layer.length && ringOf[at + width] < 0 && arrives(at + width, x, ring)) {
                queue[count++] = at + width;
            }
            if (x > 0 && ringOf[at - 1] < 0 && arrives(at - 1, x - 1, ring)) {
                queue[count++] = at - 1;
            }
            if (x + 1 < width && ringOf[at + 1] < 0 && arrives(at + 1, x + 1, ring)) {
                queue[count++] = at + 1;
            }
        }
    }

    /**
     * Sets a cell's layer to the mean of its neighbours from earlier rings, and returns whether there were any. The
     * near layer uses only neighbours that are at least as near as the cell, and the far layer the opposite.
     */
    private boolean arrives(int at, int x, int ring) {
        float least = side * band.map[at] - SLACK * (band.highest[at] - band.lowest[at]);
        // At the map's border a cell is its own neighbour. That adds nothing, as no surface has arrived there yet.
        int above = at >= width ? at - width : at;
        int below = at + width < layer.length ? at + width : at;
        int left = x > 0 ? at - 1 : at;
        int right = x + 1 < width ? at + 1 : at;
        int fromAbove = gives(above, ring, least);
        int fromBelow = gives(below, ring, least);
        int fromLeft = gives(left, ring, least);
        int fromRight = gives(right, ring, least);
        int found = fromAbove + fromBelow + fromLeft + fromRight;
        if (found > 0) {
            layer[at] = (fromAbove * layer[above]
                            + fromBelow * layer[below]
                            + fromLeft * layer[left]
                            + fromRight * layer[right])
                    / found;
            ringOf[at] = (byte) ring;
        }
        return found > 0;
    }

    /** 1 if a neighbour is from an earlier ring and on the layer's side, and else 0. */
    private int gives(int neighbour, int ring, float least) {
        // The sign bit takes the place of a branch, which could not be predicted.
        return ((ringOf[neighbour] & 255) - ring) >>> 31 & (side * layer[neighbour] > least ? 1 : 0);
    }

    /**
     * Fades the layer to the map's local extreme where its surface is far away. The near surface reaches across all of
     * a vague edge, which is where the network has taken the depth back.
     */
    private void fade(int rings) {
        Ramp carried = new Ramp(rings, rings / 2f);
        float[] extremes = side > 0 ? band.highest : band.lowest;
        for (int at : band.cells) {
            boolean vague = side > 0 && band.map[at] - band.repaired[at] > band.leastStep;
            float trust = ringOf[at] < 0 ? 0 : vague ? 1 : carried.at(ringOf[at]);
            layer[at] = extremes[at] + trust * (layer[at] - extremes[at]);
        }
    }
}
