package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.dilation.DilationPasses;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.job.Length;
import java.util.List;

/** {@code lensfx dilate}. */
public final class DilateVerb implements Verb.Rules {
    public static final Setting<Length> SEPARATION = Measure.of(DilationPasses.SEPARATION);
    private static final List<Setting<Length>> SIZES = List.of(Measure.of(DilationPasses.SIZE), SEPARATION);

    @Override
    public List<Setting<?>> settings() {
        return Measure.among(DilationPasses.SETTINGS, SIZES);
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        return new Filter(values, SIZES, DilationPasses::new).work();
    }
}
