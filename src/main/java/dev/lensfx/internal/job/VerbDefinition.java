package dev.lensfx.internal.job;

import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A verb's help, its settings and its operation. */
public interface VerbDefinition {
    VerbHelp help();

    /** The verb's own settings, without those of {@link FileOptions}. */
    List<Setting<?>> settings();

    /** What is done to each picture. It throws for values that do not go together, before any picture is read. */
    ImageOperation operation(SettingValues values);

    /** Settings that are accepted and checked but have no effect, so that another verb's command can be reused. */
    default List<Setting<?>> tolerated() {
        return List.of();
    }

    default boolean usesDevice() {
        return true;
    }

    /** Whether a picture that was given no map still needs its depth. */
    default boolean needsDepth(SettingValues values) {
        return false;
    }

    /** The extension of the outputs in a folder; null for the inputs' own. */
    default @Nullable String format() {
        return null;
    }
}
