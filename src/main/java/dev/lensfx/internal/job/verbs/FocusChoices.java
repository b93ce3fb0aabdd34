package dev.lensfx.internal.job.verbs;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Focus;
import dev.lensfx.depth.TiltShift;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.setting.Numbers;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.job.Length;
import java.util.List;

/** What is sharp. */
public record FocusChoices(Values values) {
    public static final Setting<List<Length>> AT = Setting.of(
            "focus-at",
            new Lengths("X,Y"),
            "one plane, in pixels or percent; without a focus, the whole likely subject");

    public static final Setting<List<Length>> SUBJECT_AT =
            Setting.of("subject-at", new Lengths("X,Y"), "keeps the whole thing at this point sharp");

    public static final Setting<List<Double>> FOCUS = Setting.of(
            "focus",
            new Numbers("VALUE|A..B", true, List.of("..")),
            "2.5m, 6ft, or the map's value (0..1); A..B pulls focus");

    public static final Setting<List<Double>> BAND = Setting.of(
            "focus-band",
            new Numbers("NEAR,FAR|DEPTH", true, List.of(",", "..")),
            "keeps this range sharp, or this depth around the focus");

    public static final Setting<List<Length>> LINE =
            Setting.of("band", new Lengths("X1,Y1,X2,Y2"), "in place of depth: tilt-shift blur about this line");

    /** Those that mean nothing with a mask. */
    static final List<Setting<?>> IN_DEPTH =
            List.of(AT, SUBJECT_AT, FOCUS, BAND, DepthSettings.NEAR_BLUR, DepthSettings.FAR_BLUR);

    public static final List<Setting<?>> ALL = Setting.join(IN_DEPTH, List.of(LINE));

    public FocusChoices {
        values.atMostOneOf(AT, SUBJECT_AT, FOCUS, LINE);
        if (values.getOr(BAND, List.of()).size() == 2) {
            values.reject(
                    List.of(AT, SUBJECT_AT, FOCUS),
                    "does not go with the two ends of ",
                    BAND,
                    "; give the band's depth alone");
        }
    }

    static boolean pulls(Values values) {
        return values.getOr(FOCUS, List.of()).size() == 2;
    }

    /** Whether it is on a thing, and not at a depth. */
    boolean isOnSubject() {
        return !values.has(AT)
                && !values.has(FOCUS)
                && values.getOr(BAND, List.of()).size() < 2;
    }

    /** The focus in a depth map, without its band. */
    Focus in(DepthMap depth, Take take) {
        List<Double> band = values.getOr(BAND, List.of());
        if (band.size() == 2) {
            return depth.focusBetween(band.get(0), band.get(1));
        }
        List<Double> focus = values.find(FOCUS);
        if (focus != null) {
            return pulls(values)
                    ? depth.focusPull(focus.get(0), focus.get(1), take.index() / Math.max(1.0, take.count() - 1))
                    : depth.focusOn(focus.get(0));
        }
        List<Length> point = values.find(values.has(AT) ? AT : SUBJECT_AT);
        if (point == null) {
            return depth.autoFocus();
        }
        int x = Lengths.pixel(point.get(0), depth.width());
        int y = Lengths.pixel(point.get(1), depth.height());
        return values.has(AT) ? depth.focusAt(x, y) : depth.subjectAt(x, y);
    }

    Focus alongLine(Take take) {
        if (values.getOr(BAND, List.of()).size() == 2) {
            throw Misuse.of("with ", LINE, ", ", BAND, " is one width, as a fraction of the longer side");
        }
        Image whole = take.sources().picture();
        double[] ends = new double[4];
        for (int index = 0; index < ends.length; index++) {
            ends[index] =
                    take.scale() * values.get(LINE).get(index).of(index % 2 == 0 ? whole.width() : whole.height());
        }
        return TiltShift.along(take.picture(), ends[0], ends[1], ends[2], ends[3]);
    }

    Focus shaped(Focus focus) {
        List<Double> band = values.getOr(BAND, List.of());
        return (band.size() == 1 ? focus.band(band.get(0)) : focus)
                .nearBlur(values.get(DepthSettings.NEAR_BLUR))
                .farBlur(values.get(DepthSettings.FAR_BLUR));
    }
}
