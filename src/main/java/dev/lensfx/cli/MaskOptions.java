package dev.lensfx.cli;

import dev.lensfx.batch.Shot;
import dev.lensfx.depth.Mask;
import dev.lensfx.depth.MaskChannel;
import dev.lensfx.image.BlurMap;
import java.util.List;

/** {@code --mask} and the options that say how to read it. */
record MaskOptions(MaskChannel channel, boolean inverted) {
    static void declare(Options options) {
        options.text("mask", "MASK", "white is full blur, black is sharp")
                .flag("invert-mask", "for a mask in which the subject is white")
                .choice("mask-channel", MaskChannel.values(), "any: all but black counts as white");
    }

    static MaskOptions of(Arguments arguments) {
        if (!arguments.has("mask")) {
            arguments.reject("needs --mask", List.of("invert-mask", "mask-channel"));
        }
        return new MaskOptions(
                arguments.choice("mask-channel", MaskChannel.values(), MaskChannel.AUTO), arguments.has("invert-mask"));
    }

    BlurMap blur(Shot shot, double radius) {
        Mask mask = shot.mask().channel(channel);
        if (inverted) {
            mask = mask.inverted();
        }
        shot.note("mask", mask.describe());
        BlurMap blur = mask.radius(radius);
        if (blur.max() == 0 && radius > 0) {
            shot.warn("the mask is all black, so nothing is blurred; see --mask-channel and --invert-mask");
        }
        return blur;
    }
}
