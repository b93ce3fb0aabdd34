package dev.lensfx.internal.job;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.io.Images;
import dev.lensfx.io.Sheet;
import dev.lensfx.job.Length;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** {@code lensfx bloom}. */
public final class BloomVerb implements VerbDefinition {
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
    public ImageOperation operation(SettingValues values) {
        UniformFilter filter = new UniformFilter(values, SIZES, BloomPasses::of);
        ImageOperation bloomOnly = filter.operation();
        if (!values.has(STAGES)) {
            return bloomOnly;
        }
        Path sheet = Path.of(values.get(STAGES));
        ImageFormat.toWrite(sheet);
        boolean linear = values.find(FileOptions.LIGHT) == Light.LINEAR;
        Function<RenderContext, Rendering> prepare =
                context -> bloomOnly.prepare().apply(context).then(result -> {
                    Image picture = context.picture();
                    BloomPasses bloom = BloomPasses.of(filter.valuesFor(picture));
                    TiledRenderer.Step bright = TiledRenderer.Step.on(picture, bloom.brightPass(), linear);
                    TiledRenderer.Step blur = TiledRenderer.Step.on(picture, bloom.spread(), linear);
                    Sheet stages = Sheet.of("input", picture)
                            .and(
                                    "bright pass",
                                    context.run(new TiledRenderer(picture, List.of(bright), picture.type())))
                            .and("blur", context.run(new TiledRenderer(picture, List.of(bright, blur), picture.type())))
                            .and("result", result);
                    Images.write(stages.columns(2).toImage(), sheet);
                    return result;
                });
        return new ImageOperation(prepare, bloomOnly.warmUpEffect());
    }
}
