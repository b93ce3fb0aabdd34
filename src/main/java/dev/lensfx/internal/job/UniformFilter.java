package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.render.LayeredRendering;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.function.Function;

/** Runs an effect that treats all pixels alike. Sizes that were given in percent are converted for each picture. */
record UniformFilter(SettingValues values, List<Setting<Length>> sizes, Function<SettingValues, Passes> effect) {
    /** The device warms up before any picture is decoded. Percentages then refer to a side of so many pixels. */
    private static final int WARM_UP_SIDE = 30;

    SettingValues valuesFor(Image picture) {
        return LengthType.inPixels(values, sizes, Math.max(picture.width(), picture.height()));
    }

    ImageOperation operation() {
        Function<RenderContext, Rendering> prepare = context -> {
            OptionWarnings.checkFilter(values, sizes, context);
            return LayeredRendering.of(
                    context, effect.apply(valuesFor(context.picture())), values.find(FileOptions.LIGHT));
        };
        return new ImageOperation(prepare, effect.apply(LengthType.inPixels(values, sizes, WARM_UP_SIDE)));
    }
}
