package dev.lensfx.internal.engine;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.opencl.Memory;
import dev.lensfx.internal.pixels.Radii;

/** Runs a blur on the background alone where a matte is soft, and lays the subject back over it. */
final class Matted implements DepthOfField {
    /** Colours are carried over cells of up to 2 to this power pixels. */
    private static final int LEVELS = 6;

    private final Passes inner;
    private final BlurMap blur;
    private final Image coverage;

    private Matted(Passes inner, BlurMap blur, Image coverage) {
        this.inner = inner;
        this.blur = blur;
        this.coverage = coverage;
    }

    /** The passes themselves unless their map has a matte. */
    static Passes around(Passes passes) {
        BlurMap blur = passes.blur();
        Image coverage = blur == null || blur.largestRadius() == 0 ? null : Radii.coverage(blur);
        return blur == null || coverage == null ? passes : new Matted(passes, blur, coverage);
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        Program program = work.program("matte.cl");
        Memory shares = work.plane(coverage);
        Workspace half = work.halved();
        try (Memory shown = work.planes(1)) {
            Frame behind;
            try (Memory sides = half.planes(2 * work.channels() + 2)) {
                half.program("matte.cl").run("gather_sides", work.shape().argument(), input, shares, sides);
                fill(half, sides, LEVELS - 1);
                behind = program.draw("separate", input, shares, half.shape().argument(), sides, shown);
            }
            try (behind;
                    Frame blurred = inner.render(work, behind)) {
                return program.draw("lay_back", input, behind, blurred, shares, shown);
            }
        }
    }

    /** Fills a level's gaps from so many coarser ones. */
    private static void fill(Workspace work, Memory sides, int coarserLevels) {
        Workspace half = work.halved();
        try (Memory coarser = half.planes(2 * work.channels() + 2)) {
            half.program("matte.cl").run("reduce_sides", work.shape().argument(), sides, coarser);
            if (coarserLevels > 1) {
                fill(half, coarser, coarserLevels - 1);
            }
            work.program("matte.cl").run("fill_sides", half.shape().argument(), coarser, sides);
        }
    }

    @Override
    public BlurMap blur() {
        return blur;
    }

    @Override
    public int reach(Region whole) {
        return inner.reach(whole) + (2 << LEVELS);
    }

    @Override
    public int alignment() {
        return Math.max(inner.alignment(), 1 << LEVELS);
    }

    @Override
    public Program transfers(Workspace work) {
        return inner.transfers(work);
    }

    @Override
    public int planes(int channels) {
        return inner.planes(channels) + 3 * channels + 3;
    }

    @Override
    public int morePlanesOnImages() {
        return inner.morePlanesOnImages();
    }
}
