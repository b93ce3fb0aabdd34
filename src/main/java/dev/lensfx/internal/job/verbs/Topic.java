package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.setting.Setting;
import dev.lensfx.job.BlurMethod;
import java.util.List;

/** A heading for settings that belong together, in the help and in the studio. */
public record Topic(String heading, List<Setting<?>> settings) {
    /** A setting belongs to the first that has it. */
    public static List<Topic> all() {
        return List.of(
                new Topic("The lens", Setting.join(Methods.settingsOf(BlurMethod.LENS), BlurChoices.LENS)),
                new Topic("Other methods", Methods.settings()),
                new Topic("Focus", FocusChoices.ALL),
                new Topic("Depth, mattes and masks", Setting.join(DepthChoices.ALL, MaskChoices.ALL)),
                new Topic("Files", FileChoices.ALL));
    }
}
