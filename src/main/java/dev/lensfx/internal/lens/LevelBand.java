package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows of a {@link PyramidLevel} that its layers and pictures hold at one time.
 *
 * @param top the first row, a multiple of a tile's height
 * @param workspace has the level's width and the band's height
 */
record LevelBand(int top, Workspace workspace) {
    /**
     * A CPU keeps the layers of one launch within this, since fresh memory for more would cost it more than launches
     * do.
     */
    static final int CPU_LAYER_BYTES = 6 << 20;

    /** A layer has up to 7 planes of floats, and an apron that adds about a tenth. */
    private static final int PIXELS = CPU_LAYER_BYTES / 31;

    /** Lower bands would spend too much on cutting out the aprons between them. */
    private static final int FEWEST_ROWS = 4 * LensTiles.APRON;

    static LevelBand allOf(Workspace level) {
        return new LevelBand(0, level);
    }

    /**
     * Covers the wanted rows of a level, in one band for a GPU. On a CPU, launches cost less than the page faults of
     * whole layers and pictures, which are the lens's largest buffers.
     */
    static List<LevelBand> covering(Workspace level) {
        if (level.usesImages()) {
            return List.of(allOf(level));
        }
        Region wanted = level.wanted();
        int width = level.shape().width();
        int first = wanted.y() / LensTiles.TILE_HEIGHT * LensTiles.TILE_HEIGHT;
        int end = Math.min(level.shape().height(), PlaneLayout.padded(wanted.y() + wanted.height()));
        int count = NdRange.ceilDiv(end - first, Math.max(FEWEST_ROWS, PIXELS / width));
        int rows = PlaneLayout.padded(NdRange.ceilDiv(end - first, count));
        List<LevelBand> bands = new ArrayList<>();
        for (int top = first; top < end; top += rows) {
            bands.add(new LevelBand(top, level.resized(width, Math.min(rows, end - top))));
        }
        return bands;
    }

    int rows() {
        return workspace.shape().height();
    }

    int tileRows() {
        return NdRange.ceilDiv(rows(), LensTiles.TILE_HEIGHT);
    }

    PlaneLayout layer() {
        return LensTiles.layerAround(workspace.shape());
    }
}
