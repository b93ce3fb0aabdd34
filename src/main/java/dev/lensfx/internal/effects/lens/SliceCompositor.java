package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.DeviceImage;
import dev.lensfx.internal.engine.KernelLauncher;
import dev.lensfx.internal.engine.PlaneLayout;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.DeviceMemory;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins the slices of the lens method. The widest blurs are the farthest and the nearest, so two pictures grow from
 * the coarsest level to the finest: one behind the focus from far to near, and one in front of it from near to far.
 * Each tint has its own two.
 */
final class SliceCompositor {
    private final SamplePyramid samples;
    private final Optics optics;
    private final List<CocSlices.Slice> slices;
    private List<DeviceMemory> behind = List.of();
    private List<DeviceMemory> inFront = List.of();

    SliceCompositor(SamplePyramid samples, Optics optics, List<CocSlices.Slice> slices) {
        this.samples = samples;
        this.optics = optics;
        this.slices = slices;
    }

    static int coarsestLevel(List<CocSlices.Slice> slices) {
        return Math.max(slices.get(0).level(), slices.get(slices.size() - 1).level());
    }

    DeviceImage render() {
        for (int level = coarsestLevel(slices); level > 0; level--) {
            try (PyramidLevel blurs = level(level)) {
                if (slices.get(0).level() >= level) {
                    behind = start(level, behind);
                    blurs.drawBehind(behind);
                }
                if (slices.get(slices.size() - 1).level() >= level) {
                    inFront = start(level, inFront);
                    blurs.drawInFront(true, inFront);
                }
            }
        }
        try (PyramidLevel blurs = level(0)) {
            List<DeviceMemory> pictures = start(0, behind);
            blurs.drawBehind(pictures);
            blurs.drawInFront(false, pictures);
            for (int tint = 0; tint < inFront.size(); tint++) {
                enlarge(inFront.get(tint), tint, 0, true, pictures.get(tint));
            }
            KernelLauncher program = PyramidLevel.program(samples.workspace(0));
            if (pictures.size() > 1) {
                program.run("take_green", pictures.get(1), pictures.get(0));
            }
            DeviceImage finished = program.draw("finish_picture", pictures.get(0));
            pictures.forEach(DeviceMemory::close);
            return finished;
        }
    }

    private PyramidLevel level(int level) {
        List<CocSlices.Slice> own = new ArrayList<>();
        for (CocSlices.Slice slice : slices) {
            if (slice.level() == level) {
                own.add(slice);
            }
        }
        return new PyramidLevel(samples, level, optics, own);
    }

    /** A level's pictures: the coarser ones enlarged, or empty ones. */
    private List<DeviceMemory> start(int level, List<DeviceMemory> coarser) {
        Workspace workspace = samples.workspace(level);
        List<DeviceMemory> pictures = new ArrayList<>();
        for (int tint = 0; tint < optics.channelGroups(workspace.channels()).size(); tint++) {
            DeviceMemory picture = workspace.planes(workspace.channels() + 3);
            if (coarser.isEmpty()) {
                PyramidLevel.program(workspace).run("clear_picture", picture);
            } else {
                enlarge(coarser.get(tint), tint, level, false, picture);
            }
            pictures.add(picture);
        }
        return pictures;
    }

    private void enlarge(DeviceMemory coarser, int tint, int level, boolean over, DeviceMemory picture) {
        PlaneLayout shape = samples.workspace(level).shape();
        KernelLauncher program = PyramidLevel.program(samples.workspace(level));
        try (coarser) {
            int[] coarse = samples.workspace(level + 1).shape().argument();
            program.launch(
                    "upsample_picture",
                    program.grid(shape.width(), shape.height() / 2 + 1),
                    coarse,
                    coarser,
                    over,
                    optics.channelGroups(samples.workspace(level).channels())
                            .get(tint)
                            .skipped(),
                    picture);
        }
    }
}
