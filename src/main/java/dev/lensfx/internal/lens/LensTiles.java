package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Transfer;
import dev.lensfx.internal.device.Workspace;

/** The tiles in which the lens's kernels work, and the program that is compiled for them. */
final class LensTiles {
    static final int TILE_WIDTH = 16;

    static final int TILE_HEIGHT = 8;

    /**
     * Extra cells on each side of a layer, in whole tiles. That is at least one more than the widest aperture, since a
     * long run also reads the cell past each of its ends.
     */
    static final int APRON = PlaneLayout.padded(CocSlices.WIDEST + 1);

    /** In cells, how far away a light can decide a tile's class, and so a pixel that is upsampled from that tile. */
    static final int LIGHT_REACH = APRON + TILE_WIDTH;

    private LensTiles() {}

    static PlaneLayout layerAround(PlaneLayout picture) {
        return new PlaneLayout(
                PlaneLayout.padded(picture.width()) + 2 * APRON, PlaneLayout.padded(picture.height()) + 2 * APRON);
    }

    /** All kernels of the lens method. */
    static KernelLauncher program(Workspace workspace) {
        return program(workspace, "lens.cl");
    }

    static KernelLauncher program(Workspace workspace, String file) {
        return workspace.program(
                file, "TILE_WIDTH=" + TILE_WIDTH, "TILE_HEIGHT=" + TILE_HEIGHT, "APRON=" + APRON, Transfer.MACRO);
    }
}
