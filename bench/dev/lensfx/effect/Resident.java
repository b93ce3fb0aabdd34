package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;

/** A picture and its radii that stay on the device, which the API does not offer, so that only an effect is timed. */
public final class Resident {
    private final Workspace work;
    private final Frame input;

    public Resident(LensFx fx, Image picture, BlurMap blur) {
        Region whole = new Region(0, 0, picture.width(), picture.height());
        this.work = new Workspace(fx, whole, whole, false);
        this.input = new Transfer(work).decode(picture, false);
        work.radii(blur);
    }

    /** One read and one write of the picture: a bright pass that keeps everything. */
    public static Effect copy() {
        return new BrightPass(Double.NEGATIVE_INFINITY);
    }

    /** Returns when the queue has finished. */
    public void render(Effect effect) {
        Frame output = effect.render(work, input);
        work.queue().finish();
        if (!output.equals(input)) {
            output.close();
        }
    }
}
