package dev.lensfx.internal.device;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Region;

/** Runs a blur on the background alone where a matte is soft, and composites the sharp subject over the result. */
final class MattePasses implements DepthOfFieldPasses {

    private final Passes inner;
    private final CocMap blur;
    private final Image coverage;
    private final float uncertainty;

    private MattePasses(Passes inner, CocMap blur, Image coverage) {
        this.inner = inner;
        this.blur = blur;
        this.coverage = coverage;
        this.uncertainty = MatteUncertainty.of(coverage);
    }

    /** The passes themselves unless their map has a matte that they cannot use on their own. */
    static Passes around(Passes passes) {
        CocMap blur = passes.coc();
        Image coverage = blur == null || blur.largestRadius() == 0 ? null : blur.matte();
        boolean takesMatte = passes instanceof DepthOfFieldPasses method && method.splitsSoftEdges();
        return blur == null || coverage == null || takesMatte ? passes : new MattePasses(passes, blur, coverage);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        KernelLauncher program = workspace.program("matte.cl");
        DeviceMemory shares = workspace.plane(coverage);
        try (DeviceMemory shown = workspace.planes(1)) {
            DeviceImage behind;
            try (SideColours sides = SideColours.of(
                    workspace,
                    input,
                    shares,
                    SideColours.MATTE_LEVELS,
                    SideColours.MATTE_FROM_AFAR,
                    level -> level.program("matte.cl"))) {
                behind = program.draw(
                        "separate", input, shares, uncertainty, sides.layout().argument(), sides.planes(), shown);
            }
            try (behind;
                    DeviceImage blurred = inner.render(workspace, behind)) {
                return program.draw("composite_subject", input, behind, blurred, shares, shown);
            }
        }
    }

    @Override
    public CocMap coc() {
        return blur;
    }

    @Override
    public int reach(Region whole) {
        return inner.reach(whole) + SideColours.reach(SideColours.MATTE_LEVELS);
    }

    @Override
    public int alignment() {
        return Math.max(inner.alignment(), 1 << SideColours.MATTE_LEVELS);
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return inner.planes(channels, usesImages) + 3 * channels + 3;
    }

    @Override
    public Passes in(Pane pane) {
        return around(inner.in(pane));
    }
}
