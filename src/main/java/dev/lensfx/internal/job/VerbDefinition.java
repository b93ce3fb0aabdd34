package dev.lensfx.internal.job;

import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;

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
}
