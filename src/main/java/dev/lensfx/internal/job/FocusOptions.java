package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthEncoding;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusSelector;
import dev.lensfx.internal.depth.FocusTracker;
import dev.lensfx.internal.depth.TiltedPlane;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.DepthValuesType;
import dev.lensfx.internal.setting.Keyframes;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.setting.TimeType;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Between;
import dev.lensfx.job.Spot;
import dev.lensfx.job.Time;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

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

    public static final Setting<Time> PULL = Setting.of(
                    "pull", new TimeType(), "how long the focus takes to what a point's key picks (default 0.5s)")
            .orElse(Time.seconds(0.5))
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<Boolean> SEQUENCE =
            Setting.flag("sequence", "hold the first frame's reading, range and focus");

    public static final Setting<Double> SHARP_WITHIN =
            Setting.number("sharp-within", "VALUE", 0, 1e9, "mix: sharp this close to the focus, in its units");

    /** The settings that need depth, and so do not go with a mask. */
    public static final List<Setting<?>> IN_DEPTH =
            List.of(AT, SUBJECT_AT, FOCUS, BAND, PULL, DepthSettings.NEAR_BLUR, DepthSettings.FAR_BLUR);

    public static final List<Setting<?>> ALL = Setting.join(IN_DEPTH, List.of(LINE));

    public FocusOptions {
        values.atMostOneOf(AT, SUBJECT_AT, FOCUS, LINE);
        Keyframes<DepthValues> depths = values.keys(FOCUS);
        if (depths != null && isFocusPull(values)) {
            throw UsageException.of(
                    FOCUS, ": the key '", depths.keys().get(0).typed(), "' needs one depth, and not A..B");
        }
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

    /** The setting that gives the focus as a point, if one does. */
    public Setting<Spot> point() {
        return values.has(AT) ? AT : SUBJECT_AT;
    }

    /** The setting that gives the focus as a depth, if one does. */
    Setting<DepthValues> depth() {
        return isPair(values, BAND) ? BAND : FOCUS;
    }

    /** What this frame asks of a video's focus. */
    FocusTracker.FocusRequest request(Frame frame) {
        Moment now = Objects.requireNonNull(frame.time());
        Keyframes<Spot> picks = values.keys(point());
        boolean follows = !values.has(AT) && !values.get(SEQUENCE) && frame.origin() != Frame.Origin.STILL;
        FocusTracker.Mode moving = values.has(SUBJECT_AT) ? FocusTracker.Mode.FOLLOWS : FocusTracker.Mode.AUTOMATIC;
        Time pull = values.get(PULL);
        ToDoubleFunction<Moment> share = start -> pull.amount() == 0
                ? 1
                : Keyframes.eased((now.like(pull) - start.like(pull)) / pull.amount(), values.get(TimeOptions.EASE));
        return new FocusTracker.FocusRequest(
                List.of(values.describe(List.of(point(), depth())), follows, picks == null ? 0 : picks.indexAt(now)),
                values.has(depth()) ? FocusTracker.Mode.GIVEN_DEPTH : follows ? moving : FocusTracker.Mode.STAYS,
                map -> focalPlane(map, frame),
                this::shaped,
                picks != null || values.has(PULL) ? share : null);
    }

    /** The focus in a depth map, before it is {@link #shaped}. */
    FocalPlane focalPlane(DepthPipeline map, Frame frame) {
        checkUnits(map.disparity().encoding());
        FocusSelector selector = new FocusSelector(map);
        DepthValues given = values.find(depth());
        Keyframes<DepthValues> keys = values.keys(depth());
        if (keys != null) {
            return pulled(selector, keys, Objects.requireNonNull(frame.time()));
        }
        if (given != null) {
            return isFocusPull(values)
                    ? selector.focusPull(given.first(), given.last(), frame.index() / Math.max(1.0, frame.count() - 1))
                    : selector.focusBetween(given.first(), given.last());
        }
        // A later key that is outside the picture fails now, and not after many frames.
        values.all(point()).forEach(spot -> planeAt(selector, spot, false));
        return values.has(point()) ? planeAt(selector, values.get(point()), !values.has(AT)) : selector.autoFocus();
    }

    private static FocalPlane planeAt(FocusSelector selector, Spot spot, boolean wholeSubject) {
        int x = PointType.pixel(spot.x(), selector.depth().width());
        int y = PointType.pixel(spot.y(), selector.depth().height());
        return wholeSubject ? selector.subjectAt(x, y) : selector.focusAt(x, y);
    }

    /** The focus has passed through each earlier key, which has its say in the aperture. */
    private FocalPlane pulled(FocusSelector selector, Keyframes<DepthValues> keys, Moment now) {
        List<FocalPlane> planes = keys.values().stream()
                .map(key -> selector.focusBetween(key.first(), key.last()))
                .toList();
        Keyframes.Position at = keys.positionAt(now, values.get(TimeOptions.EASE));
        FocalPlane plane = planes.get(0);
        for (FocalPlane passed : planes.subList(1, at.index() + 1)) {
            plane = plane.pulledTo(passed, 1);
        }
        return at.share() == 0 ? plane : plane.pulledTo(planes.get(at.index() + 1), at.share());
    }

    private void checkUnits(DepthEncoding encoding) {
        for (Setting<DepthValues> setting : List.of(FOCUS, BAND)) {
            if (!encoding.isMetric() && values.all(setting).stream().anyMatch(DepthValues::inMetres)) {
                throw UsageException.of(
                        setting,
                        " is a distance, but the map is read as ",
                        encoding.describeKind(),
                        "; give the map's own value, or ",
                        AT,
                        ", or the map's unit with ",
                        DepthSettings.UNIT);
            }
        }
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

    /**
     * Adds the sharp band and the near and far scales. A real lens on true distances and the mix method have one plane
     * of focus, and do not keep the subject's whole depth sharp.
     */
    FocalPlane shaped(FocalPlane bare) {
        DepthValues band = values.find(BAND);
        FocalPlane plane = (band != null && !band.isPair() ? bare.band(band.first()) : bare)
                .nearBlur(values.get(DepthSettings.NEAR_BLUR))
                .farBlur(values.get(DepthSettings.FAR_BLUR));
        return (RealLens.isIn(values) && bare.disparity().encoding().isMetric()) || values.has(SHARP_WITHIN)
                ? plane.withoutSubject()
                : plane;
    }

    /**
     * A network gives each frame's map its own scale and shift. With a given range, the user states that they have one.
     */
    boolean alignsMaps(Frame frame) {
        return !values.has(DepthOptions.RANGE) && frame.origin() != Frame.Origin.STILL;
    }
}
