package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Misuse;
import java.util.List;

/** {@code lensfx blur}. */
final class BlurVerb implements Verb.Rules {

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(GaussianPasses.SETTINGS, List.of(BoxPasses.RADIUS));
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        if (values.has(BoxPasses.RADIUS)) {
            values.reject(GaussianPasses.SETTINGS, "does not go with ", BoxPasses.RADIUS);
            return FileChoices.filter(values, new BoxPasses(values.get(BoxPasses.RADIUS)));
        }
        if (!values.has(GaussianPasses.SIGMA)) {
            throw Misuse.of("give ", GaussianPasses.SIGMA, " for a Gaussian, or ", BoxPasses.RADIUS, " for a box");
        }
        return FileChoices.filter(values, GaussianPasses.of(values));
    }
}
