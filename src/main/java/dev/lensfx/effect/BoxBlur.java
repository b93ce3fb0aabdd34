package dev.lensfx.effect;

import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.setting.Typed;

/** The mean over a square, at a cost that does not grow with its size. */
public final class BoxBlur extends Effect {

    private final double radius;

    private BoxBlur(double radius) {
        this.radius = radius;
    }

    /** A square {@code 2 * radius + 1} pixels wide. The radius may be fractional. */
    public static BoxBlur of(double radius) {
        return new BoxBlur(BoxPasses.RADIUS.check(radius));
    }

    @Override
    Passes passes() {
        return new BoxPasses(radius);
    }

    @Override
    String settings() {
        return "radius=" + Typed.exact(radius);
    }
}
