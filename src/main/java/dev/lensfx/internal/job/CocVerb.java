package dev.lensfx.internal.job;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.CocViews;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.FocusTracker;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.job.Length;
import java.util.List;

/** {@code lensfx coc}. */
public final class CocVerb implements VerbDefinition {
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
    public ImageOperation operation(SettingValues values) {
        CocOptions choices = new CocOptions(values);
        BlurMethods.passes(values);
        return new ImageOperation(context -> prepare(choices.coc(context, false), values, context), null);
    }

    private static Rendering prepare(CocMap blur, SettingValues values, RenderContext context) {
        if (values.get(PREVIEW)) {
            return (part, progress) -> CocViews.preview(
                    Drawing.toSrgb(Drawing.cropped(context.picture(), part)),
                    part == null
                            ? blur
                            : CocMap.adopt(
                                    Drawing.cropped(blur.radii(), part), blur.min(), blur.max(), blur.maskRadius()));
        }
        RenderTarget target = context.target();
        if (target.format() == ImageFormat.HDR) {
            throw new IllegalArgumentException("HDR has no negative values; write the radius to .pfm, .exr or .tif");
        }
        SampleType type = target.typeFor(target.format().holds(SampleType.FLOAT) ? SampleType.FLOAT : SampleType.UINT8);
        return Rendering.whole(progress ->
                type == SampleType.FLOAT ? blur.radii() : CocViews.mask(withWhite(blur, values, context), type));
    }

    /**
     * Sets the radius that white stands for. In a single picture that is its largest. In a video or a sequence a grey
     * must mean the same in every frame, so it is the most that the settings allow.
     */
    private static CocMap withWhite(CocMap blur, SettingValues values, RenderContext context) {
        FocusTracker tracker = context.frame().tracker();
        double white;
        if (!values.has(DepthSettings.FOCAL_LENGTH) && (tracker != null || values.get(CocOptions.SEQUENCE))) {
            Length radius = CocOptions.radius(values);
            white = context.pixels(radius)
                    * Math.max(values.get(DepthSettings.NEAR_BLUR), values.get(DepthSettings.FAR_BLUR));
        } else if (tracker != null) {
            // A real lens has no largest radius. Twice the first frame's leaves room for things to come nearer.
            white = tracker.holdForShot(2 * blur.largestRadius());
        } else {
            return blur;
        }
        context.note("white", Text.number(white, 3) + " px");
        if (blur.largestRadius() > 1.01 * white) {
            context.warn("radii above " + Text.number(white, 3) + " px are clipped to white");
        }
        return new CocMap(blur.radii(), 0, (float) white, (float) white, blur.matte(), blur.edges());
    }
}
