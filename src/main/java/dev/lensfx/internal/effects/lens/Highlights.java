package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Memory;
import dev.lensfx.internal.setting.AutoOr;

/** The launches that brighten clipped lights before the lens method. */
final class Highlights {
    private Highlights() {}

    /** How far around a pixel other bright ones count against it. It follows the picture's size. */
    static int reach(Region whole) {
        return Math.min(256, Math.max(12, Math.max(whole.width(), whole.height()) / 64));
    }

    static Frame boost(Workspace work, Frame input, Memory radii, double amount) {
        Program program = work.program("lens/highlights.cl");
        float side = 2f * reach(work.whole()) + 1;
        try (Frame bright = work.frame();
                Frame glow = work.frame()) {
            program.run("mark_lights", input, radii, bright, glow);
            try (Frame around = new BoxPasses(reach(work.whole())).render(work, bright);
                    Frame tint = new BoxPasses(reach(work.whole()) / 2.0).render(work, glow)) {
                return program.draw(
                        "boost_lights",
                        input,
                        around,
                        tint,
                        radii,
                        amount == AutoOr.AUTO ? -1f : (float) amount,
                        side * side);
            }
        }
    }
}
