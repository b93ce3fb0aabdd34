package dev.lensfx.internal.effects;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;

/** The mean of some Gaussians, each twice as wide as the last because it runs at half the resolution. */
record GaussianPyramid(GaussianPasses gaussian, int levels) implements Passes {
    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        if (levels == 1 || gaussian.reach(workspace.whole()) == 0) {
            return gaussian.render(workspace, input);
        }
        Workspace half = workspace.halved();
        try (DeviceImage small = half.program("resample.cl")
                        .draw("halve_size", input, workspace.shape().argument());
                DeviceImage wider = new GaussianPyramid(gaussian, levels - 1).render(half, small);
                DeviceImage own = gaussian.render(workspace, input)) {
            return workspace
                    .program("resample.cl")
                    .draw("mix_in_coarser", own, wider, half.shape().argument(), 1 - 1f / levels);
        }
    }

    @Override
    public int reach(Region whole) {
        int reach = gaussian.reach(whole);
        return levels == 1 || reach == 0 ? reach : (reach + 2) << (levels - 1);
    }

    @Override
    public int alignment() {
        return 1 << (levels - 1);
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return (levels == 1 ? 2 : 4) * channels;
    }
}
