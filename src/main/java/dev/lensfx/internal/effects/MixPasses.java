package dev.lensfx.internal.effects;

import dev.lensfx.internal.device.DepthOfFieldPasses;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.SettingValues;

/** Fades the sharp picture into one blurred and dilated copy. */
public record MixPasses(CocMap coc) implements DepthOfFieldPasses {
    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        if (coc.largestRadius() == 0) {
            return input;
        }
        try (DeviceImage boxed = box().render(workspace, input);
                DeviceImage grown = dilation().render(workspace, boxed)) {
            return workspace
                    .program("composite.cl")
                    .draw("mix_by_radius", input, grown, workspace.radii(coc), radius(), coc.maskRadius() > 0);
        }
    }

    @Override
    public int reach(Region whole) {
        return box().reach(whole) + dilation().reach(whole);
    }

    @Override
    public Passes in(Pane pane) {
        return new MixPasses(pane.of(coc));
    }

    private float radius() {
        return Math.max(coc.maskRadius(), coc.largestRadius());
    }

    private Passes box() {
        return new BoxPasses(radius() / 2);
    }

    private Passes dilation() {
        return new DilationPasses(SettingValues.NONE.with(DilationPasses.SIZE, Math.round(radius() / 2)));
    }

    @Override
    public boolean keepsEmission() {
        return false;
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return 7 * channels + 12;
    }
}
