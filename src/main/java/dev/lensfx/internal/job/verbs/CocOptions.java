package dev.lensfx.internal.job.verbs;

import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.depth.CircleOfConfusion;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusMask;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.depth.video.FocusTracker;
import dev.lensfx.internal.depth.video.ScaleShift;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.input.FileSource;
import dev.lensfx.internal.pairing.InputSpec;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.text.Text;
import dev.lensfx.internal.text.UsageException;
import dev.lensfx.internal.video.VideoInfo;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that {@code dof} and {@code coc} share: from a depth map, a mask or a line to each picture's blur map. */
public final class CocOptions {
    public static final Setting<Length> RADIUS = LengthType.of(CocMap.RADIUS)
            .described("of the most blurred pixel; 1.25% of the longer side by default")
            .orElse(Length.percent(1.25));

    public static final Setting<Length> BACKGROUND_RADIUS = LengthType.of(Setting.number(
            "background-radius",
            "PIXELS",
            0,
            CocMap.LARGEST,
            "in place of --radius: of the background, and the most for what is in front"));

    public static final Setting<String> FOCUS_MASK = Setting.text(
                    "focus-mask", "FILE|FOLDER", "corrects the blur: black is sharp, grey 128 unchanged, white blurred")
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<Boolean> SEQUENCE =
            Setting.flag("sequence", "hold the first frame's reading, range and focus");

    public static final Setting<Double> SHARP_WITHIN =
            Setting.number("sharp-within", "VALUE", 0, 1e9, "mix: sharp this close to the focus, in its units");

    public static final Setting<Double> BLURRED_BEYOND =
            Setting.number("blurred-beyond", "VALUE", 0, 1e9, "mix: fully blurred from this far");

    static final List<Setting<?>> ZONE = List.of(SHARP_WITHIN, BLURRED_BEYOND);

    public static final List<Setting<?>> LENS =
            List.of(DepthSettings.FOCAL_LENGTH, DepthSettings.F_NUMBER, DepthSettings.SENSOR_WIDTH);

    static final List<Setting<?>> ALL = Setting.join(
            DepthOptions.ALL,
            MaskOptions.ALL,
            FocusOptions.ALL,
            List.of(FOCUS_MASK, RADIUS, BACKGROUND_RADIUS),
            LENS,
            List.of(SEQUENCE));

    /** A far field with less than this share of the largest radius is too slight to count as the background. */
    private static final double LEAST_BACKGROUND = 0.2;

    /** The first frame of a sequence, which the others follow. */
    private record FirstFrame(DepthPipeline depth, FocalPlane focus) {}

    private final SettingValues values;
    private final DepthOptions depth;
    private final FocusOptions focus;
    private final MaskOptions mask;
    private @Nullable FirstFrame firstFrame;
    private @Nullable Image videoFocusMask;

    CocOptions(SettingValues values, DownloadListener downloads) {
        values.atMostOneOf(DepthOptions.DEPTH, MaskOptions.MASK, FocusOptions.LINE);
        values.atMostOneOf(DepthOptions.MATTE, MaskOptions.MASK, FocusOptions.LINE);
        if (!needsDepth(values)) {
            values.reject(
                    Setting.join(
                            DepthOptions.READING,
                            LENS,
                            ZONE,
                            values.has(MaskOptions.MASK) ? FocusOptions.IN_DEPTH : List.of()),
                    "needs a depth map, and does not go with ",
                    MaskOptions.MASK,
                    " or ",
                    FocusOptions.LINE);
        }
        this.values = values;
        this.depth = DepthOptions.of(values, downloads);
        this.focus = new FocusOptions(values);
        this.mask = new MaskOptions(values);
        values.bothOrNeither(DepthSettings.FOCAL_LENGTH, DepthSettings.F_NUMBER);
        values.bothOrNeither(SHARP_WITHIN, BLURRED_BEYOND);
        values.atMostOneOf(RADIUS, BACKGROUND_RADIUS, DepthSettings.FOCAL_LENGTH);
        if (!values.has(DepthSettings.FOCAL_LENGTH)) {
            values.reject(LENS, "needs ", DepthSettings.FOCAL_LENGTH, " and ", DepthSettings.F_NUMBER);
        }
    }

    static boolean needsDepth(SettingValues values) {
        return !values.has(MaskOptions.MASK) && !values.has(FocusOptions.LINE);
    }

    public static BatchFingerprint.Dependency dependency(SettingValues values) {
        if (FocusOptions.pulls(values)) {
            return BatchFingerprint.Dependency.FIRST_FRAME_AND_PLACE;
        }
        return values.get(SEQUENCE) ? BatchFingerprint.Dependency.FIRST_FRAME : BatchFingerprint.Dependency.NONE;
    }

    CocMap coc(RenderContext context) {
        OptionWarnings.ofSize(values, RADIUS, context);
        OptionWarnings.ofSize(values, BACKGROUND_RADIUS, context);
        OptionWarnings.ofLine(values, context);
        CocMap blur;
        if (values.has(MaskOptions.MASK)) {
            blur = mask.coc(context, radius(context));
        } else if (depth.hasOnlyMatte(context)) {
            blur = behindMatte(context);
        } else {
            FocalPlane chosen = values.has(FocusOptions.LINE)
                    ? shaped(focus.alongLine(context))
                    : context.atRenderSize(focusInDepth(context));
            context.note("focus", chosen.describe());
            blur = coc(chosen, context);
        }
        blur = corrected(blur, context);
        context.note("radius", Text.number(blur.largestRadius() / context.scale(), 3) + " px");
        return blur;
    }

    /** Applies the picture's focus mask, if it has one. The focus has been chosen by now, so the mask cannot move it. */
    private CocMap corrected(CocMap coc, RenderContext context) {
        Image focusMask = context.input().focusMask();
        if (focusMask == null && values.has(FOCUS_MASK) && context.focusTracker() != null) {
            focusMask = videoFocusMask(context);
        }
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
        if (!needsDepth(values) || values.has(BACKGROUND_RADIUS)) {
            return radius(context);
        }
        double largest = values.has(DepthSettings.FOCAL_LENGTH) ? coc.largestRadius() : radius(context);
        return coc.max() >= LEAST_BACKGROUND * largest ? coc.max() : largest;
    }

    /** A video's frames are not paired with files, so one picture corrects them all. It is decoded once. */
    private synchronized Image videoFocusMask(RenderContext context) {
        if (videoFocusMask == null) {
            String location = values.get(FOCUS_MASK);
            InputSpec named = InputSpec.of(location);
            if (named.isSeveral() || VideoInfo.isVideoName(location)) {
                throw UsageException.of(
                        "for a video, ", FOCUS_MASK, " takes one picture for all frames, not ", location);
            }
            videoFocusMask = new FileSource(named.path(), ReadSettings.of(values))
                    .mask(context.input().picture());
        }
        return videoFocusMask;
    }

    private CocMap behindMatte(RenderContext context) {
        values.reject(
                Setting.join(DepthOptions.READING, FocusOptions.IN_DEPTH, LENS, ZONE),
                "needs a depth map beside the matte; give one with ",
                DepthOptions.DEPTH);
        MaskImage matte = Objects.requireNonNull(context.matte());
        context.note("matte", matte.describe());
        CocMap blur = matte.toMatte().before(CocMap.RADIUS.check(radius(context)));
        if (blur.min() == blur.max() && radius(context) > 0) {
            context.warn(
                    blur.max() == 0
                            ? "the matte is all white, so nothing is blurred"
                            : "the matte shows no solid subject, which should be white");
        }
        return blur;
    }

    private CocMap coc(FocalPlane chosen, RenderContext context) {
        boolean realLens = values.has(DepthSettings.FOCAL_LENGTH);
        CocMap blur = realLens
                ? new CircleOfConfusion(chosen)
                        .forLens(
                                values.get(DepthSettings.FOCAL_LENGTH),
                                values.get(DepthSettings.F_NUMBER),
                                values.get(DepthSettings.SENSOR_WIDTH))
                : values.has(BACKGROUND_RADIUS)
                        ? new CircleOfConfusion(chosen).forBackgroundRadius(radius(context))
                        : new CircleOfConfusion(chosen).forRadius(radius(context));
        return !values.has(SHARP_WITHIN)
                ? blur
                : MaskImage.of(new CircleOfConfusion(chosen)
                                .mixMask(values.get(SHARP_WITHIN), values.get(BLURRED_BEYOND)))
                        .radius(realLens ? blur.largestRadius() : radius(context));
    }

    private double radius(RenderContext context) {
        return context.pixels(values.getOr(BACKGROUND_RADIUS, values.get(RADIUS)));
    }

    private FocalPlane shaped(FocalPlane plain) {
        FocalPlane chosen = focus.shaped(plain);
        return values.has(DepthSettings.FOCAL_LENGTH) || values.has(SHARP_WITHIN) ? chosen.withoutSubject() : chosen;
    }

    private FocalPlane focusInDepth(RenderContext context) {
        FocusTracker tracker = context.focusTracker();
        FirstFrame first =
                tracker != null || dependency(values) == BatchFingerprint.Dependency.NONE ? null : firstFrame(context);
        DepthPipeline own = depth.of(context);
        DepthPipeline map =
                tracker != null ? tracker.readLikeTheFirst(own) : first != null ? own.readLike(first.depth()) : own;
        DepthOptions.note(context, map);
        OptionWarnings.ofFocus(values, map, context);
        // A range that was given says that all maps have one scale.
        boolean aligns = !values.has(DepthOptions.RANGE);
        if (tracker != null) {
            boolean follows = focus.isOnSubject() && !values.get(SEQUENCE);
            return tracker.next(
                    map,
                    context.picture(),
                    aligns,
                    follows,
                    FocusOptions.pulls(values),
                    start -> focus.in(start, context),
                    this::shaped);
        }
        if (first == null) {
            return shaped(focus.in(map, context));
        }
        FocalPlane held = shaped(FocusOptions.pulls(values) ? focus.in(first.depth(), context) : first.focus());
        return ScaleShift.carried(held, map.disparity(), aligns);
    }

    private synchronized FirstFrame firstFrame(RenderContext context) {
        if (firstFrame == null) {
            RenderContext first = context.firstFrame();
            DepthPipeline map = depth.of(first);
            firstFrame = new FirstFrame(map, focus.in(map, first));
        }
        return firstFrame;
    }
}
