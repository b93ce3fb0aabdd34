package dev.lensfx.internal.job.verbs;

import dev.lensfx.depth.Mask;
import dev.lensfx.depth.MaskChannel;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;

/** A mask, and how it is read. */
public record MaskChoices(Values values) {
    public static final Setting<String> MASK =
            Setting.text("mask", "MASK", "white is full blur, black is sharp").as(Setting.Role.INCIDENTAL);

    public static final Setting<Boolean> INVERT =
            Setting.flag("invert-mask", "for a mask in which the subject is white");

    public static final Setting<MaskChannel> CHANNEL = Setting.choice(
                    "mask-channel", MaskChannel.values(), "any: all but black counts as white")
            .orElse(MaskChannel.AUTO);

    public static final List<Setting<?>> ALL = List.of(MASK, INVERT, CHANNEL);

    public MaskChoices {
        if (!values.has(MASK)) {
            values.reject(List.of(INVERT, CHANNEL), "needs ", MASK);
        }
    }

    BlurMap blur(Take take, double radius) {
        Mask mask = take.mask().channel(values.get(CHANNEL));
        if (values.get(INVERT)) {
            mask = mask.inverted();
        }
        take.note("mask", mask.describe());
        BlurMap blur = mask.radius(radius);
        if (blur.max() == 0 && radius > 0) {
            take.warn("the mask is all black, so nothing is blurred; see ", CHANNEL, " and ", INVERT);
        }
        return blur;
    }
}
