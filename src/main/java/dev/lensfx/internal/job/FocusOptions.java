package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusSelector;
import dev.lensfx.internal.depth.TiltedPlane;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.DepthValuesType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Between;
import dev.lensfx.job.Spot;
import java.util.List;

/** The options that choose the plane of focus, and how deep the sharp band around it is. */
public record FocusOptions(SettingValues values) {
    public static final Setting<Spot> AT = Setting.of(
            "focus-at", new PointType(), "one plane, in pixels or percent; without a focus, the whole likely subject");

    public static final Setting<Spot> SUBJECT_AT =
            Setting.of("subject-at", new PointType(), "keeps the whole thing at this point sharp");

    public static final Setting<DepthValues> FOCUS = Setting.of(
            "focus",
            new DepthValuesType("VALUE|A..B", true, List.of("..")),
            "2.5m, 6ft, or the map's value (0..1); A..B pulls focus");

    public static final Setting<DepthValues> BAND = Setting.of(
            "focus-band",
            new DepthValuesType("NEAR,FAR|DEPTH", true, List.of(",", "..")),
            "keeps this range sharp, or this depth around the focus");

    public static final Setting<Between<Spot>> LINE =
            Setting.of("band", new LineType(), "in place of depth: tilt-shift blur about this line");

    /** The settings that need depth, and so do not go with a mask. */
    static final List<Setting<?>> IN_DEPTH =
            List.of(AT, SUBJECT_AT, FOCUS, BAND, DepthSettings.NEAR_BLUR, DepthSettings.FAR_BLUR);

    public static final List<Setting<?>> ALL = Setting.join(IN_DEPTH, List.of(LINE));

    public FocusOptions {
        values.atMostOneOf(AT, SUBJECT_AT, FOCUS, LINE);
        if (isPair(values, BAND)) {
            values.reject(
                    List.of(AT, SUBJECT_AT, FOCUS),
                    "does not go with the two ends of ",
                    BAND,
                    "; give the band's depth alone");
        }
    }

    private static boolean isPair(SettingValues values, Setting<DepthValues> setting) {
        return values.has(setting) && values.get(setting).isPair();
    }

    static boolean isFocusPull(SettingValues values) {
        return isPair(values, FOCUS);
    }

    /** Whether the focus is on a subject, which a video then tracks, and not at a fixed point or depth. */
    boolean followsSubject() {
        return !values.has(AT) && !values.has(FOCUS) && !isPair(values, BAND);
    }

    /** The focus in a depth map, before {@link #withBandAndScales}. */
    FocalPlane focalPlane(DepthPipeline depth, RenderContext context) {
        DepthValues band = values.find(BAND);
        if (band != null && band.isPair()) {
            return new FocusSelector(depth).focusBetween(band.first(), band.last());
        }
        DepthValues focus = values.find(FOCUS);
        if (focus != null) {
            return isFocusPull(values)
                    ? new FocusSelector(depth)
                            .focusPull(
                                    focus.first(),
                                    focus.last(),
                                    context.frame().index()
                                            / Math.max(1.0, context.frame().count() - 1))
                    : new FocusSelector(depth).focusOn(focus.first());
        }
        Spot point = values.find(values.has(AT) ? AT : SUBJECT_AT);
        if (point == null) {
            return new FocusSelector(depth).autoFocus();
        }
        int x = PointType.pixel(point.x(), depth.width());
        int y = PointType.pixel(point.y(), depth.height());
        return values.has(AT) ? new FocusSelector(depth).focusAt(x, y) : new FocusSelector(depth).subjectAt(x, y);
    }

    /** The tilted plane of focus of {@link #LINE}, at the size in which the picture is rendered. */
    FocalPlane alongLine(RenderContext context) {
        if (isPair(values, BAND)) {
            throw UsageException.of("with ", LINE, ", ", BAND, " is one width, as a fraction of the longer side");
        }
        Image fullSize = context.scene().picture();
        Between<Spot> line = values.get(LINE);
        double scale = context.scale();
        return TiltedPlane.along(
                context.picture(),
                scale * line.from().x().of(fullSize.width()),
                scale * line.from().y().of(fullSize.height()),
                scale * line.to().x().of(fullSize.width()),
                scale * line.to().y().of(fullSize.height()));
    }

    FocalPlane withBandAndScales(FocalPlane focus) {
        DepthValues band = values.find(BAND);
        return (band != null && !band.isPair() ? focus.band(band.first()) : focus)
                .nearBlur(values.get(DepthSettings.NEAR_BLUR))
                .farBlur(values.get(DepthSettings.FAR_BLUR));
    }
}
