package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.ClippedLightEstimator;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Region;
import org.jspecify.annotations.Nullable;

/** Gives a photo back the light that its camera has clipped: {@code --highlights auto}. */
record ClippedLightPasses(ClippedLightEstimator.GainGrid grid) implements Passes {
    static ClippedLightPasses of(Image picture) {
        return new ClippedLightPasses(ClippedLightEstimator.estimate(picture));
    }

    /**
     * Where the outline of a sharp subject is uncertain, a bright pixel beside it is more likely its own than a lamp.
     */
    static ClippedLightPasses of(ClippedLightEstimator.GainGrid grid, CocMap coc) {
        return new ClippedLightPasses(
                coc.edges() == null && coc.matte() == null
                        ? grid
                        : ClippedLightEstimator.withoutGainNearSharp(grid, coc.radii()));
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        return render(workspace, input, null);
    }

    /** With radii, only what will be blurred gains light.  */
    DeviceImage render(Workspace workspace, DeviceImage input, @Nullable DeviceMemory radii) {
        Region whole = workspace.whole();
        int[] place = {workspace.region().x(), workspace.region().y(), grid.columns(), grid.rows()};
        float[] cellsAPixel = {(float) grid.columns() / whole.width(), (float) grid.rows() / whole.height()};
        try (DeviceMemory gains = workspace.upload(grid.gains())) {
            // Without radii the kernel does not read them, and any buffer will do.
            DeviceImage result = workspace.replacing(input);
            LensTiles.program(workspace)
                    .run(
                            "restore_light",
                            input,
                            gains,
                            place,
                            cellsAPixel,
                            radii != null,
                            radii == null ? gains : radii,
                            result);
            return result;
        }
    }

    @Override
    public int reach(Region whole) {
        return 0;
    }
}
