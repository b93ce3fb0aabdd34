package dev.lensfx.internal.effects;

import dev.lensfx.effect.Bloom;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;

/**
 * Keeps the pixels whose key exceeds a threshold. The others turn black, and transparent.
 *
 * @param knee how far on either side of the threshold a pixel is kept in part
 */
public record BrightPass(double threshold, double knee, Bloom.Key key) implements Passes {
    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        float[] ramp = {(float) (threshold - knee), (float) (threshold + knee)};
        return workspace.program("composite.cl").draw("bright_pass", input, ramp, key == Bloom.Key.MAX);
    }

    @Override
    public int reach(Region whole) {
        return 0;
    }
}
