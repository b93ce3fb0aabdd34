package dev.lensfx.internal.job.verbs;

import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.function.Function;

/** One effect for every picture, whose sizes may depend on the picture's. */
record Filter(Values values, List<Setting<Length>> sizes, Function<Values, Passes> effect) {
    /** Percentages are tried out on a picture of this side, before there is a real one. */
    private static final int TRIAL_SIDE = 30;

    Values valuesFor(Image picture) {
        return Measure.inPixels(values, sizes, Math.max(picture.width(), picture.height()));
    }

    Work work() {
        Work work = (take, means) -> {
            Slips.ofFilter(values, sizes, take);
            return Work.filter(take, means, effect.apply(valuesFor(take.picture())), values.find(FileChoices.LIGHT));
        };
        return work.rehearsing(effect.apply(Measure.inPixels(values, sizes, TRIAL_SIDE)));
    }
}
