package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Shape;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Memory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins the slices of the lens method. The widest blurs are the farthest and the nearest, so two pictures grow from
 * the coarsest level to the finest: one behind the focus from far to near, and one in front of it from near to far.
 */
final class LensLevels {
    private final LensSamples samples;
    private final Aperture aperture;
    private final List<Slices.Slice> slices;
    private @Nullable Memory behind;
    private @Nullable Memory inFront;

    LensLevels(LensSamples samples, Aperture aperture, List<Slices.Slice> slices) {
        this.samples = samples;
        this.aperture = aperture;
        this.slices = slices;
    }

    static int coarsestLevel(List<Slices.Slice> slices) {
        return Math.max(slices.get(0).level(), slices.get(slices.size() - 1).level());
    }

    Frame render() {
        for (int level = coarsestLevel(slices); level > 0; level--) {
            try (LensLevel blurs = level(level)) {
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
        try (LensLevel blurs = level(0);
                Memory picture = start(0, behind)) {
            blurs.drawBehind(picture);
            blurs.drawInFront(false, picture);
            if (inFront != null) {
                enlarge(inFront, 0, true, picture);
            }
            return LensLevel.program(samples.workspace(0)).draw("finish_picture", picture);
        }
    }

    private LensLevel level(int level) {
        List<Slices.Slice> own = new ArrayList<>();
        for (Slices.Slice slice : slices) {
            if (slice.level() == level) {
                own.add(slice);
            }
        }

        return new LensLevel(samples.workspace(level), samples.at(level), aperture, own);
    }

    /** A level's picture: the coarser one enlarged, or an empty one. */
    private Memory start(int level, @Nullable Memory coarser) {
        Workspace work = samples.workspace(level);
        Memory picture = work.planes(work.channels() + 3);
        if (coarser == null) {
            LensLevel.program(work).run("clear_picture", picture);
        } else {
            enlarge(coarser, level, false, picture);
        }
        return picture;
    }

    private void enlarge(Memory coarser, int level, boolean over, Memory picture) {
        Shape shape = samples.workspace(level).shape();
        Program program = LensLevel.program(samples.workspace(level));
        try (coarser) {
            int[] coarse = samples.workspace(level + 1).shape().argument();
            program.launch(
                    "enlarge_picture",
                    program.grid(shape.width(), shape.height() / 2 + 1),
                    coarse,
                    coarser,
                    over,
                    picture);
        }
    }
}
