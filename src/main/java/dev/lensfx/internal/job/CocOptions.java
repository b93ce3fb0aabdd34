package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.CircleOfConfusion;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthReader;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusMask;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.formats.ExrLayers;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.ExrLayer;
import dev.lensfx.internal.pixels.ExrSource;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.Text;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The options that {@code dof} and {@code coc} share. They turn a depth map, an alpha matte, a mask or a tilt-shift
 * line into each picture's circle of confusion.
 */
public final class CocOptions {
    public static final Setting<Length> RADIUS =
            LengthType.of(CocMap.RADIUS).described("in place of --background-radius: of the most blurred pixel");

    public static final Setting<Length> BACKGROUND_RADIUS = LengthType.of(DepthSettings.BACKGROUND_RADIUS)
            .orElse(Length.percent(1.25))
            .as(Setting.Role.LOOK_IF_GIVEN);

    public static final Setting<String> FOCUS_MASK = Setting.text(
                    "focus-mask", "FILE|FOLDER", "corrects the blur: black is sharp, grey 128 unchanged, white blurred")
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<Double> BLURRED_BEYOND =
            Setting.number("blurred-beyond", "VALUE", 0, 1e9, "mix: fully blurred from this far");

    public static final List<Setting<?>> MIX_DISTANCES = List.of(FocusOptions.SHARP_WITHIN, BLURRED_BEYOND);

    static final List<Setting<?>> ALL = Setting.join(
            DepthOptions.ALL,
            MaskOptions.ALL,
            FocusOptions.ALL,
            List.of(FOCUS_MASK, RADIUS, BACKGROUND_RADIUS),
            RealLens.SETTINGS,
            List.of(FocusOptions.SEQUENCE));

    /** A far field with less than this share of the largest radius is too slight to count as the background. */
    private static final double LEAST_BACKGROUND = 0.2;

    private final SettingValues values;

    private final FocusOptions focus;
    private final MaskOptions mask;
    private final @Nullable RealLens lens;

    /**
     * @param focusMetres NaN unless a real lens has given the radii
     * @param focusIn puts the same focus into another map in the same units; null without depth
     */
    record Defocus(CocMap coc, double focusMetres, @Nullable Function<DisparityMap, FocalPlane> focusIn) {}

    CocOptions(SettingValues values) {
        values.atMostOneOf(DepthOptions.DEPTH, MaskOptions.MASK, FocusOptions.LINE);
        values.atMostOneOf(DepthOptions.MATTE, MaskOptions.MASK, FocusOptions.LINE);
        if (!needsDepth(values)) {
            values.reject(
                    Setting.join(
                            DepthOptions.READING,
                            List.of(DepthOptions.PAINT),
                            RealLens.SETTINGS,
                            MIX_DISTANCES,
                            values.has(MaskOptions.MASK) ? FocusOptions.IN_DEPTH : List.of()),
                    "needs a depth map, and does not go with ",
                    MaskOptions.MASK,
                    " or ",
                    FocusOptions.LINE);
        }
        this.values = values;
        DepthOptions.check(values);
        this.focus = new FocusOptions(values);
        this.mask = new MaskOptions(values);
        values.bothOrNeither(FocusOptions.SHARP_WITHIN, BLURRED_BEYOND);
        values.atMostOneOf(RADIUS, BACKGROUND_RADIUS, DepthSettings.FOCAL_LENGTH);
        if (!values.has(LensTable.LENS)) {
            values.bothOrNeither(DepthSettings.FOCAL_LENGTH, DepthSettings.F_NUMBER);
        }
        if (!RealLens.isIn(values)) {
            values.reject(
                    values.has(LensTable.LENS) ? List.of(DepthSettings.SUBJECT_DISTANCE) : RealLens.SETTINGS,
                    "needs ",
                    DepthSettings.FOCAL_LENGTH,
                    " and ",
                    DepthSettings.F_NUMBER,
                    ", or ",
                    LensTable.LENS,
                    " without a radius");
        }
        this.lens = RealLens.of(values, false);
    }

    static boolean needsDepth(SettingValues values) {
        return !values.has(MaskOptions.MASK) && !values.has(FocusOptions.LINE);
    }

    /**
     * The signed blur radius of each pixel, at the size in which the picture is rendered.
     *
     * @param overwritesDepth whether nothing reads the picture's depth afterwards, which saves a map's memory
     */
    Defocus defocus(RenderContext context, boolean overwritesDepth) {
        double metres = Double.NaN;
        OptionWarnings.checkSize(values, RADIUS, context);
        OptionWarnings.checkSize(values, BACKGROUND_RADIUS, context);
        OptionWarnings.checkLine(values, context);
        CocMap coc;
        Function<DisparityMap, FocalPlane> focusIn = null;
        if (values.has(MaskOptions.MASK)) {
            coc = mask.coc(context, radius(context));
        } else if (needsDepth(values) && context.scene().maps().depth() == null) {
            coc = fromMatte(context);
        } else {

            FocalPlane plane = values.has(FocusOptions.LINE)
                    ? focus.shaped(focus.alongLine(context))
                    : context.atRenderSize(focusInDepth(context));
            context.note("focus", plane.describe());
            focusIn = needsDepth(values) ? plane.detached() : null;
            RealLens real = needsDepth(values) ? lens : null;
            metres = real == null ? metres : real.focusMetres(plane, values, context);
            CircleOfConfusion circle = new CircleOfConfusion(
                    plane, overwritesDepth && !values.has(FocusOptions.SHARP_WITHIN), context.scale());
            coc = real != null
                    ? real.coc(circle, metres)
                    : sizesByBackground(values)
                            ? circle.forBackgroundRadius(radius(context))
                            : circle.forRadius(radius(context));
            coc = values.has(FocusOptions.SHARP_WITHIN)
                    ? forMix(circle, real == null ? radius(context) : coc.largestRadius())
                    : coc;
            OptionWarnings.checkUnit(values, plane, coc, context);
        }
        coc = withFocusMask(coc, context);
        context.note("radius", Text.number(coc.largestRadius() / context.scale(), 3) + " px");
        return new Defocus(coc, metres, focusIn);
    }

    /** Applies the picture's focus mask, if it has one. The focus is chosen by now, so the mask cannot move it. */
    private CocMap withFocusMask(CocMap coc, RenderContext context) {
        Image focusMask = context.scene().maps().focusMask();
        if (focusMask == null) {
            if (values.has(FOCUS_MASK)) {
                context.note("focus mask", "none");
            }
            return coc;
        }
        double white = backgroundRadius(coc, context);
        context.note("focus mask", "up to " + Text.number(white / context.scale(), 3) + " px");
        return new FocusMask(focusMask).applyTo(coc, white, context.scale());
    }

    /**
     * The radius that white stands for in a focus mask. With depth and a plain radius or a real lens, the near field
     * may be blurred far more than the background. Paint must match the background, so that is measured.
     */
    private double backgroundRadius(CocMap coc, RenderContext context) {
        if (!needsDepth(values) || sizesByBackground(values)) {
            return radius(context);
        }
        double largest = lens != null ? coc.largestRadius() : radius(context);
        return coc.max() >= LEAST_BACKGROUND * largest ? coc.max() : largest;
    }

    /** For an alpha matte without depth: the subject is sharp, and all the rest has one radius. */
    private CocMap fromMatte(RenderContext context) {
        values.reject(
                Setting.join(
                        DepthOptions.READING,
                        List.of(DepthOptions.PAINT),
                        FocusOptions.IN_DEPTH,
                        RealLens.SETTINGS,
                        MIX_DISTANCES),
                "needs a depth map beside the matte; give one with ",
                DepthOptions.DEPTH);
        MaskImage matte = context.fitted(context.scene().maps().matte());
        context.note("matte", matte.describe());
        CocMap coc = matte.toMatte().before(CocMap.RADIUS.check(radius(context)));
        if (coc.min() == coc.max() && radius(context) > 0) {
            context.warn(
                    coc.max() == 0
                            ? "the matte is all white, so nothing is blurred"
                            : "the matte shows no solid subject, which should be white");
        }
        return coc;
    }

    /** The mix method takes only the largest radius from the lens, and blends by the distance from the focus. */
    private CocMap forMix(CircleOfConfusion circle, double radius) {
        return MaskImage.of(circle.mixMask(values.get(FocusOptions.SHARP_WITHIN), values.get(BLURRED_BEYOND)))
                .radius(radius);
    }

    private double radius(RenderContext context) {
        return context.pixels(values.getOr(RADIUS, values.get(BACKGROUND_RADIUS)));
    }

    /** A tilt-shift line has no background, so there the default size is that of the most blurred pixel. */
    static boolean sizesByBackground(SettingValues values) {
        return values.has(BACKGROUND_RADIUS) || (needsDepth(values) && !values.has(RADIUS) && !RealLens.isIn(values));
    }

    private FocalPlane focusInDepth(RenderContext context) {
        DepthPipeline map = context.scene().depth();
        DepthOptions.note(context);
        OptionWarnings.checkFocus(values, map, context);
        Scene.ShotFocus decided = context.scene().focus();
        return decided == null ? focus.shaped(focus.focalPlane(map, context.frame())) : decided.plane();
    }

    /** The radii for another eye of a stereo render: from its own depth, with the focus of the first. */
    Defocus forEye(ExrLayer eye, Defocus first, RenderContext context) {
        Scene scene = context.scene();
        ExrSource source = scene.picture().metadata().ancillary().exr();
        Function<DisparityMap, FocalPlane> focusIn = first.focusIn();
        boolean isOwn = focusIn != null
                && !values.has(DepthOptions.DEPTH)
                && !scene.maps().estimated();
        ReadSettings rules =
                source != null && isOwn ? ExrLayers.depthOf(eye.view(), source, ReadSettings.of(values)) : null;
        if (source == null || focusIn == null || rules == null) {
            context.warn("its eyes are blurred by one map; each needs a depth of its own in the file");
            return first;
        }
        StoredDepth stored = DepthReader.read(new ByteSlice(source.file()), scene.name(), rules, eye::picture);
        DepthPipeline depth =
                new DepthOptions(values).read(stored).fitTo(eye.picture()).readLike(scene.depth());
        FocalPlane plane = focusIn.apply(depth.disparity());
        Scene own = new Scene(
                scene.name(),
                eye.picture(),
                SceneMaps.NONE
                        .withDepth(depth, false, List.of())
                        .withFocusMask(scene.maps().focusMask()),
                scene.frame(),
                new Scene.ShotFocus(plane, plane));
        return defocus(new RenderContext(own, context.target(), new Remarks()), true);
    }
}
