package dev.lensfx.internal.job.verbs;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.views.BlurViews;
import dev.lensfx.internal.views.Drawing;
import java.util.List;

/** {@code lensfx coc}. */
public final class CocVerb implements Verb.Rules {
    public static final Setting<Boolean> PREVIEW =
            Setting.flag("preview", "the photo, tinted orange in front of the focus and blue behind");

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(List.of(PREVIEW), BlurChoices.ALL);
    }

    /** So that any dof command can be checked by changing its verb. */
    @Override
    public List<Setting<?>> tolerated() {
        return Setting.join(Methods.settings(), List.of(FileChoices.LIGHT));
    }

    @Override
    public boolean usesDevice() {
        return false;
    }

    @Override
    public boolean needsDepth(Values values) {
        return BlurChoices.needsDepth(values);
    }

    @Override
    public Work work(Values values, Downloads downloads) {
        BlurChoices choices = new BlurChoices(values, downloads);
        Methods.passes(values);
        return (take, means) -> {
            BlurMap blur = choices.blur(take, means);
            if (values.get(PREVIEW)) {
                return BlurViews.preview(Drawing.toSrgb(take.picture()), blur);
            }
            if (means.format() == Format.HDR) {
                throw new IllegalArgumentException(
                        "HDR has no negative values; write the radius to .pfm, .exr or .tif");
            }
            SampleType type =
                    means.typeFor(means.format().holds(SampleType.FLOAT) ? SampleType.FLOAT : SampleType.UINT8);
            return type == SampleType.FLOAT ? blur.toImage() : BlurViews.mask(blur, type);
        };
    }
}
