package dev.lensfx.internal.job;

import dev.lensfx.internal.formats.ExrLayers;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.job.BlurMethod;
import java.util.List;

/** A heading for settings that belong together, in the help and in the studio. */
public record OptionGroup(String heading, List<Setting<?>> settings) {
    /** A setting that is in several groups is shown in the first of them. */
    public static List<OptionGroup> all() {
        return List.of(
                new OptionGroup("The lens", Setting.join(BlurMethods.settingsOf(BlurMethod.LENS), RealLens.SETTINGS)),
                new OptionGroup("Other methods", BlurMethods.settings()),
                new OptionGroup("Focus", Setting.join(FocusOptions.ALL, List.of(CocOptions.FOCUS_MASK))),
                new OptionGroup("Over time", Setting.join(TimeOptions.ALL, List.of(FocusOptions.PULL))),
                new OptionGroup("Depth, mattes and masks", Setting.join(DepthOptions.ALL, MaskOptions.ALL)),
                new OptionGroup("Files", Setting.join(FileOptions.ALL, List.of(ExrLayers.LAYERS))));
    }
}
