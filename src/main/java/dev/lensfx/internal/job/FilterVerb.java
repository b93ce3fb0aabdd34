package dev.lensfx.internal.job;

import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.function.Function;

/**
 * A verb that runs one effect on the whole picture, and needs no map.
 *
 * @param effectSettings all that the effect reads
 * @param sizes those of them that count pixels, which a job may also give in percent
 */
public record FilterVerb(
        VerbHelp help,
        List<Setting<?>> effectSettings,
        List<Setting<? extends Number>> sizes,
        Function<SettingValues, Passes> effect)
        implements VerbDefinition {
    @Override
    public List<Setting<?>> settings() {
        return LengthType.among(effectSettings, lengths());
    }

    @Override
    public ImageOperation operation(SettingValues values) {
        return new UniformFilter(values, lengths(), effect).operation();
    }

    private List<Setting<Length>> lengths() {
        return sizes.stream().map(LengthType::of).toList();
    }
}
