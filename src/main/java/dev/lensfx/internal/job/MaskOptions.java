package dev.lensfx.internal.job;

import dev.lensfx.depth.MaskChannel;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;

/** The options of a mask, which gives the blur directly and so replaces depth. */
public record MaskOptions(SettingValues values) {
    public static final Setting<String> MASK =
            Setting.text("mask", "MASK", "white is full blur, black is sharp").as(Setting.Role.INCIDENTAL);

    public static final Setting<Boolean> INVERT =
            Setting.flag("invert-mask", "for a mask in which the subject is white");

    public static final Setting<MaskChannel> CHANNEL = Setting.choice(
                    "mask-channel", MaskChannel.values(), "any: all but black counts as white")
            .orElse(MaskChannel.AUTO);

    public static final List<Setting<?>> ALL = List.of(MASK, INVERT, CHANNEL);

    public MaskOptions {
        if (!values.has(MASK)) {
            values.reject(List.of(INVERT, CHANNEL), "needs ", MASK);
        }
    }

    CocMap coc(RenderContext context, double radius) {
        MaskImage mask = context.fitted(context.scene().maps().mask()).channel(values.get(CHANNEL));
        if (values.get(INVERT)) {
            mask = mask.inverted();
        }
        context.note("mask", mask.describe());
        CocMap coc = mask.radius(radius);
        if (coc.max() == 0 && radius > 0) {
            context.warn("the mask is all black, so nothing is blurred; see ", CHANNEL, " and ", INVERT);
        }
        return coc;
    }
}
