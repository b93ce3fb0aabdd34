package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.dilation.DilationPasses;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;

/** {@code lensfx dilate}. */
final class DilateVerb implements Verb.Rules {

    @Override
    public List<Setting<?>> settings() {
        return DilationPasses.SETTINGS;
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        return FileChoices.filter(values, new DilationPasses(values));
    }
}
