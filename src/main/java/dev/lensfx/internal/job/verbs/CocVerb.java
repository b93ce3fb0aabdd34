package dev.lensfx.internal.job.verbs;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.views.CocViews;
import dev.lensfx.internal.views.Drawing;
import java.util.List;

/** {@code lensfx coc}. */
public final class CocVerb implements Verb.Definition {
    public static final Setting<Boolean> PREVIEW =
            Setting.flag("preview", "the photo, tinted orange in front of the focus and blue behind");

    @Override
    public VerbHelp help() {
        return VerbHelp.of(
                "The blur radius that dof would use: signed in .pfm, .exr and .tif, a mask in .png.",
                "coc photo.jpg --depth depth.png --preview -o where.jpg",
                "coc photo.jpg --depth depth.png --focus 2 --radius 24 -o radius.pfm");
    }

    @Override
    public List<Setting<?>> settings() {
        return Setting.join(List.of(PREVIEW), CocOptions.ALL);
    }

    /** So that any dof command can be checked by changing its verb. */
    @Override
    public List<Setting<?>> tolerated() {
        return Setting.join(BlurMethods.settings(), List.of(FileOptions.LIGHT));
    }

    @Override
    public boolean usesDevice() {
        return false;
    }

    @Override
    public boolean needsDepth(SettingValues values) {
        return CocOptions.needsDepth(values);
    }

    @Override
    public ImageOperation operation(SettingValues values, DownloadListener downloads) {
        CocOptions choices = new CocOptions(values, downloads);
        BlurMethods.passes(values);
        return (context, target) -> {
            CocMap blur = choices.coc(context);
            if (values.get(PREVIEW)) {
                return CocViews.preview(Drawing.toSrgb(context.picture()), blur);
            }
            if (target.format() == ImageFormat.HDR) {
                throw new IllegalArgumentException(
                        "HDR has no negative values; write the radius to .pfm, .exr or .tif");
            }
            SampleType type =
                    target.typeFor(target.format().holds(SampleType.FLOAT) ? SampleType.FLOAT : SampleType.UINT8);
            return type == SampleType.FLOAT ? blur.radii() : CocViews.mask(blur, type);
        };
    }
}
