package dev.lensfx.internal.job;

import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.HexagonPasses;
import dev.lensfx.internal.render.LayeredRendering;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.function.Function;

/** {@code lensfx hexagon}. */
final class HexagonVerb implements VerbDefinition {
    private static final Setting<Length> RADIUS = CocOptions.RADIUS
            .described("from the centre to a corner; 1% of the longer side by default")
            .orElse(Length.percent(1));

    @Override
    public VerbHelp help() {
        return VerbHelp.of(
                "Hexagonal bokeh, everywhere or under a mask.",
                "hexagon night.jpg --radius 12 --brightness 0.6 -o out.jpg",
                "hexagon portrait.jpg --mask person.png --invert-mask -o out.jpg");
    }

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(List.of(RADIUS), HexagonPasses.EVEN_SETTINGS, MaskOptions.ALL);
    }

    @Override
    public ImageOperation operation(SettingValues values) {
        MaskOptions mask = new MaskOptions(values);
        boolean masked = values.has(MaskOptions.MASK);
        if (masked) {
            values.reject(List.of(CommonSettings.BORDER), "does not go with ", MaskOptions.MASK);
        }
        Function<RenderContext, Rendering> prepare = context -> {
            OptionWarnings.checkSize(values, RADIUS, context);
            double pixels = context.pixels(values.get(RADIUS));
            Passes hexagon = masked
                    ? HexagonPasses.of(mask.coc(context, pixels).withOverscanOf(context.picture()), values)
                    : HexagonPasses.of(pixels, values);
            return LayeredRendering.of(context, hexagon, values.find(FileOptions.LIGHT));
        };
        return new ImageOperation(
                prepare, masked ? HexagonPasses.of(ImageOperation.warmUpCoc(), values) : HexagonPasses.of(1, values));
    }
}
