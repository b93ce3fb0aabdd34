package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Shape;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Memory;
import java.util.ArrayList;
import java.util.List;

/** A picture as front and back samples at each resolution, with a guess at what its foreground hides. */
final class LensSamples implements AutoCloseable {
    private final List<Workspace> workspaces = new ArrayList<>();
    private final List<Memory> levels = new ArrayList<>();

    /** Makes the levels 0 to {@code coarsest}; the guess draws on those up to {@code guessLevels}. */
    LensSamples(Workspace work, Frame input, Memory radii, int coarsest, int guessLevels) {
        Memory finest = add(work);
        try (Memory purity = work.planes(1)) {
            Program program = LensLevel.program(work);
            program.run("find_edges", radii, purity);
            program.reading(100).run("split_edges", input, radii, purity, finest);
        }
        work.doneWith(input);
        for (int level = 1; level <= Math.max(coarsest, guessLevels); level++) {
            Shape fine = workspace(level - 1).shape();
            Workspace coarse = workspace(level - 1).halved();
            LensLevel.program(coarse).run("reduce_samples", fine.argument(), at(level - 1), level, add(coarse));
        }
        if (guessLevels > 0) {
            guessHidden(coarsest, guessLevels);
        }
    }

    /** How many levels the guess needs in order to reach as far under a foreground as that is see-through. */
    static int guessLevels(float nearest) {
        return nearest > -1 ? 0 : Math.max(1, (int) Math.ceil(Math.log(-nearest) / Math.log(2)) - 1);
    }

    private Memory add(Workspace work) {
        Memory samples = work.planes(2 * work.channels() + 3);
        workspaces.add(work);
        levels.add(samples);
        return samples;
    }

    private void guessHidden(int coarsest, int top) {
        // The top level inherits nothing, and does not read what it is given in its place.
        Memory coarser = workspace(top).buffer(Float.BYTES);
        for (int level = top; level >= 0; level--) {
            Workspace work = workspace(level);
            Program program = LensLevel.program(work);
            int[] coarse = workspace(Math.min(level + 1, top)).shape().argument();
            try (Memory inherited = coarser) {
                if (level > 0) {
                    coarser = work.planes(work.channels() + 2);
                    program.run("guess_behind", at(level), level, level < top, coarse, inherited, coarser);
                }
                if (level < top && level <= coarsest) {
                    program.run("add_hidden", level, coarse, inherited, at(level));
                }
            }
        }
    }

    Workspace workspace(int level) {
        return workspaces.get(level);
    }

    Memory at(int level) {
        return levels.get(level);
    }

    @Override
    public void close() {
        levels.forEach(Memory::close);
    }
}
