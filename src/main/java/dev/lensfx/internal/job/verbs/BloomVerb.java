package dev.lensfx.internal.job.verbs;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.EffectAccess;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.engine.Rendering;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.io.Images;
import dev.lensfx.io.Sheet;
import dev.lensfx.job.Length;
import java.nio.file.Path;
import java.util.List;

/** {@code lensfx bloom}. */
public final class BloomVerb implements Verb.Rules {
    public static final Setting<String> STAGES =
            Setting.text("stages", "SHEET", "also writes the four stages on one sheet");

    private static final List<Setting<Length>> SIZES =
            List.of(Measure.of(BloomPasses.SIZE), Measure.of(BloomPasses.SIGMA));

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(Measure.among(BloomPasses.SETTINGS, SIZES), List.of(STAGES));
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        Filter filter = new Filter(values, SIZES, BloomPasses::of);
        Work plain = filter.work();
        if (!values.has(STAGES)) {
            return plain;
        }
        Path sheet = Path.of(values.get(STAGES));
        Format.toWrite(sheet);
        boolean linear = values.find(FileChoices.LIGHT) == Light.LINEAR;
        return (take, means) -> {
            Image result = plain.render(take, means);
            Image picture = take.picture();
            BloomPasses bloom = BloomPasses.of(filter.valuesFor(picture));
            Rendering.Step bright = Rendering.Step.on(picture, bloom.brightPass(), linear);
            Rendering.Step blur = Rendering.Step.on(picture, bloom.spread(), linear);
            Image stages = means.devices().run(take, fx -> {
                Engine engine = EffectAccess.DOOR.open().engineOf(fx);
                return Sheet.of("input", picture)
                        .and("bright pass", new Rendering(engine, picture, List.of(bright), picture.type()).run())
                        .and("blur", new Rendering(engine, picture, List.of(bright, blur), picture.type()).run())
                        .and("result", result)
                        .columns(2)
                        .toImage();
            });
            Images.write(stages, sheet);
            return result;
        };
    }
}
