package dev.lensfx.internal.job;

import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.effects.MirroredBorder;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Length;
import java.util.List;

/** {@code lensfx blur}. */
public final class BlurVerb implements VerbDefinition {
    public static final Setting<Length> SIGMA = LengthType.of(GaussianPasses.SIGMA);
    public static final Setting<Length> SIZE = LengthType.of(GaussianPasses.SIZE);
    public static final Setting<Length> BOX = LengthType.of(BoxPasses.RADIUS);
    private static final List<Setting<Length>> SIZES = List.of(SIGMA, SIZE, BOX);

    @Override
    public VerbHelp help() {
        return VerbHelp.of(
                "A Gaussian or a box blur.",
                "blur photo.jpg --sigma 8 -o out.jpg",
                "blur photo.jpg --box 20 -o out.jpg");
    }

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(SIZES, GaussianPasses.SETTINGS);
    }

    @Override
    public ImageOperation operation(SettingValues values) {
        if (values.has(BOX)) {
            values.reject(List.of(SIGMA, SIZE), "does not go with ", BOX);
            return new UniformFilter(values, SIZES, BoxPasses::of).operation();
        }
        if (!values.has(SIGMA)) {
            throw UsageException.of("give ", SIGMA, " for a Gaussian, or ", BOX, " for a box");
        }
        return new UniformFilter(values, SIZES, resolved -> MirroredBorder.by(resolved, GaussianPasses.of(resolved)))
                .operation();
    }
}
