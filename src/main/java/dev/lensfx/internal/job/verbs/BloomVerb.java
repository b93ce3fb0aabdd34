package dev.lensfx.internal.job.verbs;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.engine.TiledRenderer;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.io.Images;
import dev.lensfx.io.Sheet;
import dev.lensfx.job.Length;
import java.nio.file.Path;
import java.util.List;

/** {@code lensfx bloom}. */
public final class BloomVerb implements Verb.Definition {
    public static final Setting<String> STAGES =
            Setting.text("stages", "SHEET", "also writes the four stages on one sheet");

    private static final List<Setting<Length>> SIZES =
            List.of(LengthType.of(BloomPasses.SIZE), LengthType.of(BloomPasses.SIGMA));

    @Override
    public VerbHelp help() {
        return VerbHelp.of(
                "A glow around bright things.",
                "bloom night.jpg -o out.jpg",
                "bloom night.jpg --threshold 0.7 --sigma 20 --stages stages.png -o out.jpg");
    }

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(LengthType.among(BloomPasses.SETTINGS, SIZES), List.of(STAGES));
    }

    @Override
    public ImageOperation operation(SettingValues values, DownloadListener downloads) {
        UniformFilter filter = new UniformFilter(values, SIZES, BloomPasses::of);
        ImageOperation bloomOnly = filter.operation();
        if (!values.has(STAGES)) {
            return bloomOnly;
        }
        Path sheet = Path.of(values.get(STAGES));
        ImageFormat.toWrite(sheet);
        boolean linear = values.find(FileOptions.LIGHT) == Light.LINEAR;
        return (context, target) -> {
            Image result = bloomOnly.render(context, target);
            Image picture = context.picture();
            BloomPasses bloom = BloomPasses.of(filter.valuesFor(picture));
            TiledRenderer.Step bright = TiledRenderer.Step.on(picture, bloom.brightPass(), linear);
            TiledRenderer.Step blur = TiledRenderer.Step.on(picture, bloom.spread(), linear);
            Image stages = target.devices().run(context, engine -> {
                return Sheet.of("input", picture)
                        .and("bright pass", new TiledRenderer(engine, picture, List.of(bright), picture.type()).run())
                        .and("blur", new TiledRenderer(engine, picture, List.of(bright, blur), picture.type()).run())
                        .and("result", result)
                        .columns(2)
                        .toImage();
            });
            Images.write(stages, sheet);
            return result;
        };
    }
}
