package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.effects.Mirrored;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.job.Length;
import java.util.List;

/** {@code lensfx blur}. */
public final class BlurVerb implements Verb.Rules {
    public static final Setting<Length> SIGMA = Measure.of(GaussianPasses.SIGMA);
    public static final Setting<Length> SIZE = Measure.of(GaussianPasses.SIZE);
    public static final Setting<Length> BOX = Measure.of(BoxPasses.RADIUS);
    private static final List<Setting<Length>> SIZES = List.of(SIGMA, SIZE, BOX);

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(SIZES, GaussianPasses.SETTINGS);
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        if (values.has(BOX)) {
            values.reject(List.of(SIGMA, SIZE), "does not go with ", BOX);
            return new Filter(values, SIZES, BoxPasses::of).work();
        }
        if (!values.has(SIGMA)) {
            throw Misuse.of("give ", SIGMA, " for a Gaussian, or ", BOX, " for a box");
        }
        return new Filter(values, SIZES, own -> Mirrored.by(own, GaussianPasses.of(own))).work();
    }
}
