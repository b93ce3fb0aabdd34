package dev.lensfx.effect;

import dev.lensfx.internal.device.Passes;

/** Any passes as an effect. */
public final class PassesEffect extends Effect {
    private final Passes passes;

    public PassesEffect(Passes passes) {
        this.passes = passes;
    }

    @Override
    Passes passes() {
        return passes;
    }

    @Override
    String settings() {
        return passes.toString();
    }
}
