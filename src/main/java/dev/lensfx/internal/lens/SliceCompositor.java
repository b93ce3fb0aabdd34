package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.DeviceImage;
import java.util.ArrayList;
import java.util.List;

/**
 * Composites the slices of the lens method. The farthest and the nearest slices have the widest blurs, and so lie at
 * the coarsest levels. Two pictures are therefore built from coarse to fine: the far field from back to front, and the
 * near field from front to back.
 */
final class SliceCompositor {
    private final SamplePyramid samples;
    private final Optics optics;
    private final List<CocSlice> slices;
    private BlurredField behind = BlurredField.EMPTY;
    private BlurredField inFront = BlurredField.EMPTY;

    SliceCompositor(SamplePyramid samples, Optics optics, List<CocSlice> slices) {
        this.samples = samples;
        this.optics = optics;
        this.slices = slices;
    }

    static int coarsestLevel(List<CocSlice> slices) {
        return Math.max(
                slices.get(0).coarsestLevel(), slices.get(slices.size() - 1).coarsestLevel());
    }

    DeviceImage render() {
        List<PyramidLevel> levels = new ArrayList<>();
        try {
            for (int level = 0; level <= coarsestLevel(slices); level++) {
                levels.add(level(level));
            }
            for (int level = levels.size() - 1; level > 0; level--) {
                behind = levels.get(level).extend(behind, false, levels.get(level - 1));
                inFront = levels.get(level).extend(inFront, true, levels.get(level - 1));
            }
            samples.closeCoarseLevels();
            DeviceImage frame = samples.workspace(0).image();
            for (LevelBand band : LevelBand.covering(samples.workspace(0))) {
                levels.get(0).finish(band, behind, inFront, frame);
            }
            return frame;
        } finally {
            levels.forEach(PyramidLevel::close);
            behind.close();
            inFront.close();
        }
    }

    private PyramidLevel level(int level) {
        List<CocSlice> own = new ArrayList<>();
        for (CocSlice slice : slices) {
            if (slice.level() == level) {
                own.add(slice);
            } else if (slice.coarsestLevel() == level) {
                own.add(slice.halved());
            }
        }
        return new PyramidLevel(samples, level, optics, own);
    }
}
