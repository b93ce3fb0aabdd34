package dev.lensfx.effect;

import dev.lensfx.internal.engine.Passes;

/** Any passes as an effect. */
public final class Bare extends Effect {
    private final Passes passes;

    public Bare(Passes passes) {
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
