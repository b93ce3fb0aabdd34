package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Engine;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Transfer;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.effects.BrightPass;
import dev.lensfx.internal.pixels.Region;

/** A picture and its radii that stay on the device, which the API does not offer, so that only an effect is timed. */
public final class DeviceResidentImage {
    private final Engine engine;
    private final Workspace workspace;
    private final DeviceImage input;

    public DeviceResidentImage(LensFx fx, Image picture, BlurMap blur) {
        Region whole = new Region(0, 0, picture.width(), picture.height());
        this.engine = fx.engine();
        this.workspace = new Workspace(engine, whole, whole, false);
        this.input = new Transfer(workspace).decode(picture, false);
        workspace.radii(blur.coc());
    }

    /** One read and one write of the picture: a bright pass that keeps everything. */
    public static Effect copy() {
        return new Effect() {
            @Override
            Passes passes() {
                return new BrightPass(Double.NEGATIVE_INFINITY, 0, Bloom.Key.LUMA);
            }

            @Override
            String settings() {
                return "copy";
            }
        };
    }

    /** Returns when the queue has finished. */
    public void render(Effect effect) {
        DeviceImage output = effect.passes().render(workspace, input);
        engine.queue().finish();
        if (!output.equals(input)) {
            output.close();
        }
    }
}
