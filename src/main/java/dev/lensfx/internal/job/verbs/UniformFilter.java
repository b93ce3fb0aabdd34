package dev.lensfx.internal.job.verbs;

import dev.lensfx.image.Image;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.function.Function;

/** One effect for every picture, whose sizes may depend on the picture's. */
record UniformFilter(SettingValues values, List<Setting<Length>> sizes, Function<SettingValues, Passes> effect) {
    /** Percentages are tried out on a picture of this side, before there is a real one. */
    private static final int TRIAL_SIDE = 30;

    SettingValues valuesFor(Image picture) {
        return LengthType.inPixels(values, sizes, Math.max(picture.width(), picture.height()));
    }

    ImageOperation operation() {
        ImageOperation operation = (context, target) -> {
            OptionWarnings.ofFilter(values, sizes, context);
            return ImageOperation.filter(
                    context, target, effect.apply(valuesFor(context.picture())), values.find(FileOptions.LIGHT));
        };
        return operation.warmingUpWith(effect.apply(LengthType.inPixels(values, sizes, TRIAL_SIDE)));
    }
}
