package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Shape;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Memory;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins the slices of the lens method. The widest blurs are the farthest and the nearest, so two pictures grow from
 * the coarsest level to the finest: one behind the focus from far to near, and one in front of it from near to far.
 * Each tint has its own two.
 */
final class LensLevels {
    private final LensSamples samples;
    private final Optics optics;
    private final List<Slices.Slice> slices;
    private List<Memory> behind = List.of();
    private List<Memory> inFront = List.of();

    LensLevels(LensSamples samples, Optics optics, List<Slices.Slice> slices) {
        this.samples = samples;
        this.optics = optics;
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
        try (LensLevel blurs = level(0)) {
            List<Memory> pictures = start(0, behind);
            blurs.drawBehind(pictures);
            blurs.drawInFront(false, pictures);
            for (int tint = 0; tint < inFront.size(); tint++) {
                enlarge(inFront.get(tint), tint, 0, true, pictures.get(tint));
            }
            Program program = LensLevel.program(samples.workspace(0));
            if (pictures.size() > 1) {
                program.run("take_green", pictures.get(1), pictures.get(0));
            }
            Frame finished = program.draw("finish_picture", pictures.get(0));
            pictures.forEach(Memory::close);
            return finished;
        }
    }

    private LensLevel level(int level) {
        List<Slices.Slice> own = new ArrayList<>();
        for (Slices.Slice slice : slices) {
            if (slice.level() == level) {
                own.add(slice);
            }
        }
        return new LensLevel(samples, level, optics, own);
    }

    /** A level's pictures: the coarser ones enlarged, or empty ones. */
    private List<Memory> start(int level, List<Memory> coarser) {
        Workspace work = samples.workspace(level);
        List<Memory> pictures = new ArrayList<>();
        for (int tint = 0; tint < optics.tints(work.channels()).size(); tint++) {
            Memory picture = work.planes(work.channels() + 3);
            if (coarser.isEmpty()) {
                LensLevel.program(work).run("clear_picture", picture);
            } else {
                enlarge(coarser.get(tint), tint, level, false, picture);
            }
            pictures.add(picture);
        }
        return pictures;
    }

    private void enlarge(Memory coarser, int tint, int level, boolean over, Memory picture) {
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
                    optics.tints(samples.workspace(level).channels()).get(tint).skipped(),
                    picture);
        }
    }
}
