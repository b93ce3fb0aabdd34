package dev.lensfx.internal.job.verbs;

import dev.lensfx.effect.Light;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.lens.Grain;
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
    public Work work(Values values, Downloads downloads) {
        BlurChoices blur = new BlurChoices(values, downloads);
        Function<BlurMap, Passes> method = Methods.passes(values);
        // A plain photo has lost its lights' strength, and its owner has asked for a finished look.
        Function<BlurMap, Passes> forPhotos = Methods.passes(Methods.forPhotos(values));
        Light light = values.getOr(FileChoices.LIGHT, Light.LINEAR);
        Work work = (take, means) -> {
            BlurMap radii = blur.blur(take, means);
            Passes passes = (take.isEstimated() ? forPhotos : method).apply(radii);
            return Work.filter(
                    take,
                    means,
                    passes instanceof Grain grain ? grain.forFrame(take.seed(), take.scale()) : passes,
                    light);
        };
        return work.rehearsing(method.apply(Work.rehearsalBlur()));
    }
}
