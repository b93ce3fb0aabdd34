package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.DeviceImage;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.DeviceMemory;
import java.util.ArrayList;
import java.util.List;

/**
 * Composites the slices of the lens method. The farthest and the nearest slices have the widest blurs, and so lie at
 * the coarsest levels. Two pictures are therefore built from coarse to fine: the far field from back to front, and the
 * near field from front to back. Each channel group has its own pair.
 */
final class SliceCompositor {
    private final SamplePyramid samples;
    private final Optics optics;
    private final List<Optics.ChannelGroup> groups;
    private final List<CocSlices.Slice> slices;
    private List<DeviceMemory> behind = List.of();
    private List<DeviceMemory> inFront = List.of();

    SliceCompositor(SamplePyramid samples, Optics optics, List<CocSlices.Slice> slices) {
        this.samples = samples;
        this.optics = optics;
        this.groups = optics.channelGroups(samples.workspace(0).channels());
        this.slices = slices;
    }

    static int coarsestLevel(List<CocSlices.Slice> slices) {
        return Math.max(slices.get(0).level(), slices.get(slices.size() - 1).level());
    }

    DeviceImage render() {
        for (int level = coarsestLevel(slices); level > 0; level--) {
            try (PyramidLevel blurs = level(level)) {
                if (slices.get(0).level() >= level) {
                    behind = next(blurs, level, behind);
                    blurs.drawBehind(behind);
                }
                if (slices.get(slices.size() - 1).level() >= level) {
                    inFront = next(blurs, level, inFront);
                    blurs.drawInFront(true, inFront);
                }
            }
        }
        try (PyramidLevel blurs = level(0)) {
            List<DeviceMemory> pictures = start(blurs, 0, behind);
            blurs.drawBehind(pictures);
            blurs.drawInFront(false, pictures);
            DeviceImage finished = groups.size() == 1
                    ? blurs.finish(
                            pictures.get(0),
                            behind.isEmpty() ? null : behind.get(0),
                            inFront.isEmpty() ? null : inFront.get(0))
                    : finishWithFringe(blurs, pictures);
            List.of(pictures, behind, inFront).forEach(list -> list.forEach(DeviceMemory::close));
            return finished;
        }
    }

    private DeviceImage finishWithFringe(PyramidLevel blurs, List<DeviceMemory> pictures) {
        for (int group = 0; group < inFront.size(); group++) {
            blurs.upsample(inFront.get(group), true, groups.get(group), pictures.get(group));
        }
        PyramidLevel.program(samples.workspace(0)).run("take_green", pictures.get(1), pictures.get(0));
        return blurs.finish(pictures.get(0), null, null);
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

    /** A level's pictures, one for each channel group: the coarser ones upsampled, or empty ones. */
    private List<DeviceMemory> start(PyramidLevel blurs, int level, List<DeviceMemory> coarser) {
        Workspace workspace = samples.workspace(level);
        List<DeviceMemory> pictures = new ArrayList<>();
        for (int group = 0; group < groups.size(); group++) {
            pictures.add(workspace.planes(workspace.channels() + 3));
            blurs.upsample(
                    coarser.isEmpty() ? null : coarser.get(group), false, groups.get(group), pictures.get(group));
        }
        return pictures;
    }

    /** Like {@link #start}, and frees the coarser pictures. */
    private List<DeviceMemory> next(PyramidLevel blurs, int level, List<DeviceMemory> coarser) {
        List<DeviceMemory> pictures = start(blurs, level, coarser);
        coarser.forEach(DeviceMemory::close);
        return pictures;
    }
}
