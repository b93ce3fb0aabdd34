package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.hexagon.HexagonPasses;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.job.Length;
import java.util.List;

/** {@code lensfx hexagon}. */
final class HexagonVerb implements Verb.Rules {
    private static final Setting<Length> RADIUS = BlurChoices.RADIUS
            .described("from the centre to a corner; 1% of the longer side by default")
            .orElse(Length.percent(1));

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(List.of(RADIUS), HexagonPasses.EVEN_SETTINGS, MaskChoices.ALL);
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        MaskChoices mask = new MaskChoices(values);
        boolean masked = values.has(MaskChoices.MASK);
        if (masked) {
            values.reject(List.of(CommonSettings.BORDER), "does not go with ", MaskChoices.MASK);
        }
        Work work = (take, means) -> {
            Slips.ofSize(values, RADIUS, take);
            double pixels = take.pixels(values.get(RADIUS));
            Passes hexagon =
                    masked ? HexagonPasses.of(mask.blur(take, pixels), values) : HexagonPasses.of(pixels, values);
            return Work.filter(take, means, hexagon, values.find(FileChoices.LIGHT));
        };
        return work.rehearsing(masked ? HexagonPasses.of(Work.rehearsalBlur(), values) : HexagonPasses.of(1, values));
    }
}
