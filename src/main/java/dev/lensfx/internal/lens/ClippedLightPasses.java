package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Ramp;
import dev.lensfx.internal.pixels.Region;
import java.nio.FloatBuffer;
import java.util.Collections;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Gives a photo back the light that its camera has clipped: {@code --highlights auto}. */
final class ClippedLightPasses implements Passes {
    /** A cell gains nothing once this share of its neighbourhood is in focus. */
    private static final Ramp AWAY_FROM_SHARP = new Ramp(0.15f, 0);
    /** The standard deviation of that Gaussian neighbourhood, in cells. */
    private static final double OUTLINE_SIGMA = 1.5;

    private final ClippedLightEstimator lights;
    private final @Nullable CocMap coc;
    /** The first tile computes them for all. */
    private float @Nullable [] gains;

    ClippedLightPasses(ClippedLightEstimator lights, @Nullable CocMap coc) {
        this.lights = lights;
        this.coc = coc;
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        Region whole = workspace.whole();
        int[] place = {workspace.region().x(), workspace.region().y(), lights.columns(), lights.rows()};
        float[] cellsAPixel = {(float) lights.columns() / whole.width(), (float) lights.rows() / whole.height()};
        try (DeviceMemory grid = workspace.upload(gains(workspace))) {
            DeviceImage result = workspace.replacing(input);
            // Without radii the kernel does not read them, and any buffer will do.
            DeviceMemory radii = coc == null ? grid : workspace.radii(coc);
            LensTiles.program(workspace)
                    .run("restore_light", input, grid, place, cellsAPixel, coc != null, radii, result);
            return result;
        }
    }

    private synchronized float[] gains(Workspace workspace) {
        if (gains == null) {
            float[] all = lights.gains(workspace);
            gains = coc == null || (coc.edges() == null && coc.matte() == null) ? all : fadedNearSharp(all, coc);
        }
        return gains;
    }

    /**
     * Where the outline of a sharp subject is uncertain, a bright pixel beside it is more likely its own than a lamp.
     */
    private float[] fadedNearSharp(float[] all, CocMap blur) {
        try (MatScope mats = new MatScope()) {
            Mat radii = mats.abs(mats.of(blur.field().resized(lights.columns(), lights.rows())));
            Mat sharp = mats.floats(mats.where(radii, Core.CMP_LT, 1), 1 / 255.0, 0);
            Imgproc.GaussianBlur(sharp, sharp, new Size(), OUTLINE_SIGMA);
            Mat kept = mats.ramp(sharp, 1, AWAY_FROM_SHARP);
            Mat cells = mats.of(Pixels.adopt(lights.columns(), lights.rows(), 4, FloatBuffer.wrap(all)));
            Core.multiply(cells, mats.merge(Collections.nCopies(4, mats.multiply(kept, kept))), cells);
            cells.get(0, 0, all);
            return all;
        }
    }

    @Override
    public int reach(Region whole) {
        return 0;
    }
}
