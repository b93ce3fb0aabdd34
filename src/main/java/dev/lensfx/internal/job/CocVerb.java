package dev.lensfx.internal.job;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.CircleOfConfusion;
import dev.lensfx.internal.depth.CocViews;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.job.Length;
import java.util.Collections;
import java.util.Comparator;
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
    public ImageOperation operation(SettingValues values) {
        CocOptions choices = new CocOptions(values);
        BlurMethods.passes(values);
        return new ImageOperation(
                context -> prepare(choices.defocus(context, false).coc(), values, context), () -> null);
    }

    private static Rendering prepare(CocMap blur, SettingValues values, RenderContext context) {
        if (values.get(PREVIEW)) {
            return (part, progress) -> CocViews.preview(
                    Drawing.toSrgb(Drawing.cropped(context.picture(), part)),
                    part == null
                            ? blur
                            : CocMap.adopt(blur.field().crop(part), blur.min(), blur.max(), blur.maskRadius()));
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
     * must mean the same in every frame, so it is the most that the settings and their keys allow.
     */
    private static CocMap withWhite(CocMap blur, SettingValues values, RenderContext context) {
        Scene.ShotFocus focus = context.scene().focus();
        RealLens lens = focus == null ? null : RealLens.of(values, true);
        double white;
        if (lens == null
                && !values.has(DepthSettings.FOCAL_LENGTH)
                && (context.frame().time() != null || values.get(FocusOptions.SEQUENCE))) {
            white = radii(values).stream().mapToDouble(context::pixels).max().orElseThrow() * mostScale(values);
        } else if (focus != null && lens != null && context.frame().origin() == Frame.Origin.VIDEO) {
            // A real lens has no largest radius. Twice the first frame's leaves room for things to come nearer.
            white = 2
                    * lens.coc(
                                    new CircleOfConfusion(focus.atStart()),
                                    lens.focusMetres(focus.atStart(), values, context))
                            .largestRadius();
        } else {
            return blur;
        }
        context.note("white", Text.number(white, 3) + " px");
        if (blur.largestRadius() > 1.01 * white) {
            context.warn("radii above " + Text.number(white, 3) + " px are clipped to white");
        }
        return new CocMap(blur.field(), 0, (float) white, (float) white, blur.matte(), blur.edges());
    }

    /** What white depends on in a sequence, as text. */
    static String whiteKeys(SettingValues values) {
        return RealLens.isIn(values)
                ? ""
                : "\0" + Collections.max(radii(values), Comparator.comparing(Length::value)) + "*" + mostScale(values);
    }

    private static List<Length> radii(SettingValues values) {
        return values.all(values.has(CocOptions.RADIUS) ? CocOptions.RADIUS : CocOptions.BACKGROUND_RADIUS);
    }

    private static double mostScale(SettingValues values) {
        return Math.max(
                Collections.max(values.all(DepthSettings.NEAR_BLUR)),
                Collections.max(values.all(DepthSettings.FAR_BLUR)));
    }
}
