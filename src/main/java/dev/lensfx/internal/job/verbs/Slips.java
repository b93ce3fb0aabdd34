package dev.lensfx.internal.job.verbs;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.dilation.DilationPasses;
import dev.lensfx.internal.setting.Depths;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Text;
import dev.lensfx.job.Length;
import java.util.List;
import java.util.stream.Collectors;

/** Settings that can be carried out, but probably do not say what was meant. */
final class Slips {
    /** A size in pixels below this changes next to nothing, and was probably meant as a share of the picture. */
    private static final double TINY = 0.2;

    private Slips() {}

    static void ofFilter(Values values, List<Setting<Length>> sizes, Take take) {
        sizes.forEach(size -> ofSize(values, size, take));
        for (Setting<Double> luma : List.of(BloomPasses.THRESHOLD, DilationPasses.MIN_THRESHOLD)) {
            double value = values.getOr(luma, 0.0);
            if (value > 1 && value <= 255 && take.picture().type() != SampleType.FLOAT) {
                take.warn(
                        luma,
                        " ",
                        Text.number(value),
                        " is above white, which is 1; for that level of 255, give ",
                        Text.number(value / 255, 2));
            }
        }
    }

    static void ofSize(Values values, Setting<Length> setting, Take take) {
        Length size = values.has(setting) ? values.get(setting) : null;
        if (size != null && !size.isPercent() && size.value() > 0 && size.value() < TINY) {
            take.warn(
                    setting,
                    " ",
                    size,
                    " is in pixels, and next to nothing; for a share of the picture, give ",
                    Length.percent(Double.parseDouble(Text.number(100 * size.value()))));
        }
    }

    static void ofFocus(Values values, DepthMap depth, Take take) {
        for (Setting<List<Length>> setting : List.of(FocusChoices.AT, FocusChoices.SUBJECT_AT)) {
            ofPoint(values, setting, take);
        }
        Disparity map = DepthAccess.DOOR.open().disparityOf(depth);
        if (map.span().width() == 0 && map.layers() == null) {
            take.warn("the depth is the same everywhere, so it cannot set a subject apart; is the map the right file?");
        }
        for (Setting<List<Double>> setting : List.of(FocusChoices.FOCUS, FocusChoices.BAND, DepthChoices.RANGE)) {
            if (values.find(setting) instanceof Depths && !map.reading().isMetric()) {
                throw Misuse.of(
                        setting,
                        " is a distance, but the map is read as ",
                        map.reading().describeKind(),
                        "; give the map's own value, or ",
                        FocusChoices.AT,
                        ", or the map's unit with ",
                        DepthSettings.UNIT);
            }
        }
        List<Double> focus = values.getOr(FocusChoices.FOCUS, List.of());
        if (!focus.isEmpty()
                && !(focus instanceof Depths)
                && map.reading().isMetric()
                && map.span().near() > 0) {
            ofDistance(focus.get(0), 1 / map.span().near(), 1 / map.span().far(), take);
        }
    }

    static void ofPoint(Values values, Setting<List<Length>> setting, Take take) {
        List<Length> point = values.getOr(setting, List.of());
        if (point.stream().allMatch(length -> !length.isPercent() && length.value() >= 0 && length.value() <= 1)
                && point.stream().anyMatch(length -> length.value() % 1 != 0)) {
            String percent = point.stream()
                    .map(length -> Text.number(100 * length.value()) + "%")
                    .collect(Collectors.joining(","));
            take.warn(
                    setting,
                    " ",
                    values.text(setting),
                    " is in pixels, so in the top left corner; for fractions, give ",
                    percent);
        }
    }

    private static void ofDistance(double metres, double near, double far, Take take) {
        double likely = metres / 1000 >= near / 2 ? metres / 1000 : metres / 100;
        // Far beyond the scene, it is as good as infinity; that is meant if it fits no other unit either.
        if (metres > 20 * near && metres > 2 * far && likely >= near / 2 && likely <= 2 * far) {
            take.warn(
                    FocusChoices.FOCUS,
                    " ",
                    Text.number(metres),
                    " is in metres, and the scene begins at ",
                    Text.number(near, 3),
                    " m; was ",
                    Text.number(metres),
                    likely == metres / 1000 ? "mm" : "cm",
                    " meant?");
        }
    }
}
