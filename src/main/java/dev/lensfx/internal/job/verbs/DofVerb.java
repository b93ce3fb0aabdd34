package dev.lensfx.internal.job.verbs;

import dev.lensfx.effect.Light;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;
import java.util.function.Function;

/** {@code lensfx dof}. */
final class DofVerb implements Verb.Rules {

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(BlurChoices.ALL, Methods.settings());
    }

    @Override
    public boolean needsDepth(Values values) {
        return BlurChoices.needsDepth(values);
    }

    @Override
    public Work work(Values values) {
        BlurChoices blur = new BlurChoices(values);
        Function<BlurMap, Passes> method = Methods.passes(values);
        Light light = values.getOr(FileChoices.LIGHT, Light.LINEAR);
        Work work = (take, means) -> Work.filter(take, means, method.apply(blur.blur(take, means)), light);
        return work.rehearsing(method.apply(Work.rehearsalBlur()));
    }
}
