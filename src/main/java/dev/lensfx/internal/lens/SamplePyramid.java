package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A picture as front and back samples at each resolution, with the background inpainted behind the near field. */
final class SamplePyramid implements AutoCloseable {
    private final List<Workspace> workspaces = new ArrayList<>();
    private final List<DeviceMemory> levels = new ArrayList<>();

    /** Makes the levels 0 to {@code coarsest}. Inpainting uses the levels up to {@code inpaintLevels}. */
    SamplePyramid(
            Workspace workspace,
            DeviceImage input,
            DeviceMemory radii,
            @Nullable SoftEdgeSplitter soft,
            int coarsest,
            int inpaintLevels) {
        DeviceMemory finest = add(workspace);
        try (DeviceMemory purity = workspace.planes(1)) {
            KernelLauncher program = LensTiles.program(workspace);
            program.run("find_edges", radii, soft != null, soft == null ? radii : soft.coverage(), purity);
            program.reading(100).run("split_edges", input, radii, purity, finest);
        }
        if (soft != null) {
            soft.split(input, finest);
        }
        workspace.doneWith(input);
        for (int level = 1; level <= Math.max(coarsest, inpaintLevels); level++) {
            PlaneLayout fine = workspace(level - 1).shape();
            Workspace coarse = workspace(level - 1).halved();
            LensTiles.program(coarse).run("downsample_samples", fine.argument(), at(level - 1), level, add(coarse));
        }
        if (inpaintLevels > 0) {
            inpaintHidden(coarsest, inpaintLevels);
        }
    }

    /**
     * The levels that inpainting needs to reach as far under the near field as its blur makes it see-through. {@code
     * nearest} is the smallest signed radius, in pixels.
     */
    static int inpaintLevels(float nearest) {
        return nearest > -1 ? 0 : Math.max(1, (int) Math.ceil(Math.log(-nearest) / Math.log(2)) - 1);
    }

    private DeviceMemory add(Workspace workspace) {
        DeviceMemory samples = workspace.planes(2 * workspace.channels() + 3);
        workspaces.add(workspace);
        levels.add(samples);
        return samples;
    }

    private void inpaintHidden(int coarsest, int top) {
        // The top level inherits nothing, and does not read what it is given in its place.
        DeviceMemory coarser = workspace(top).buffer(Float.BYTES);
        for (int level = top; level >= 0; level--) {
            Workspace workspace = workspace(level);
            KernelLauncher program = LensTiles.program(workspace);
            int[] coarse = workspace(Math.min(level + 1, top)).shape().argument();
            try (DeviceMemory inherited = coarser) {
                if (level > 0) {
                    coarser = workspace.planes(workspace.channels() + 2);
                    program.run("inpaint_level", at(level), level, level < top, coarse, inherited, coarser);
                }
                if (level < top && level <= coarsest) {
                    program.run("add_inpainted", level, coarse, inherited, at(level));
                }
            }
        }
    }

    Workspace workspace(int level) {
        return workspaces.get(level);
    }

    /** The cells of a level whose blur is read, in the end or by the upsampling of the next finer level's tiles. */
    Region wanted(int level) {
        return level == 0 ? workspace(0).wanted() : wanted(level - 1).halved().grown(LensTiles.TILE_WIDTH);
    }

    DeviceMemory at(int level) {
        return levels.get(level);
    }

    /** Frees all levels but the finest. */
    void closeCoarseLevels() {
        levels.subList(1, levels.size()).forEach(DeviceMemory::close);
    }

    @Override
    public void close() {
        levels.forEach(DeviceMemory::close);
    }
}
