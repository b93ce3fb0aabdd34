package dev.lensfx.internal.job.verbs;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.dilation.DilationPasses;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.text.Text;
import dev.lensfx.internal.text.UsageException;
import dev.lensfx.job.Between;
import dev.lensfx.job.Length;
import dev.lensfx.job.Spot;
import java.util.List;
import java.util.stream.Collectors;

/** Settings that can be carried out, but probably do not say what was meant. */
final class OptionWarnings {
    /** A size in pixels below this changes next to nothing, and was probably meant as a share of the picture. */
    private static final double TINY = 0.2;

    private OptionWarnings() {}

    static void ofFilter(SettingValues values, List<Setting<Length>> sizes, RenderContext context) {
        sizes.forEach(size -> ofSize(values, size, context));
        for (Setting<Double> luma : List.of(BloomPasses.THRESHOLD, DilationPasses.MIN_THRESHOLD)) {
            double value = values.getOr(luma, 0.0);
            if (value > 1 && value <= 255 && context.picture().type() != SampleType.FLOAT) {
                context.warn(
                        luma,
                        " ",
                        Text.number(value),
                        " is above white, which is 1; for that level of 255, give ",
                        Text.number(value / 255, 2));
            }
        }
    }

    static void ofSize(SettingValues values, Setting<Length> setting, RenderContext context) {
        Length size = values.has(setting) ? values.get(setting) : null;
        if (size != null && !size.isPercent() && size.value() > 0 && size.value() < TINY) {
            context.warn(
                    setting,
                    " ",
                    size,
                    " is in pixels, and next to nothing; for a share of the picture, give ",
                    Length.percent(Double.parseDouble(Text.number(100 * size.value()))));
        }
    }

    static void ofFocus(SettingValues values, DepthPipeline depth, RenderContext context) {
        for (Setting<Spot> setting : List.of(FocusOptions.AT, FocusOptions.SUBJECT_AT)) {
            Spot point = values.find(setting);
            if (point != null) {
                ofCoordinates(values, setting, List.of(point.x(), point.y()), context);
            }
        }
        DisparityMap map = depth.disparity();
        if (map.range().width() == 0 && map.layers() == null) {
            context.warn(
                    "the depth is the same everywhere, so it cannot set a subject apart; is the map the right file?");
        }
        for (Setting<DepthValues> setting : List.of(FocusOptions.FOCUS, FocusOptions.BAND, DepthOptions.RANGE)) {
            if (values.has(setting)
                    && values.get(setting).inMetres()
                    && !map.encoding().isMetric()) {
                throw UsageException.of(
                        setting,
                        " is a distance, but the map is read as ",
                        map.encoding().describeKind(),
                        "; give the map's own value, or ",
                        FocusOptions.AT,
                        ", or the map's unit with ",
                        DepthSettings.UNIT);
            }
        }
        DepthValues focus = values.find(FocusOptions.FOCUS);
        if (focus != null
                && !focus.inMetres()
                && map.encoding().isMetric()
                && map.range().near() > 0) {
            ofDistance(focus.first(), 1 / map.range().near(), 1 / map.range().far(), context);
        }
    }

    static void ofLine(SettingValues values, RenderContext context) {
        Between<Spot> line = values.find(FocusOptions.LINE);
        if (line != null) {
            ofCoordinates(
                    values,
                    FocusOptions.LINE,
                    List.of(
                            line.from().x(),
                            line.from().y(),
                            line.to().x(),
                            line.to().y()),
                    context);
        }
    }

    /** Coordinates that all lie between 0 and 1 were probably meant as fractions of the picture. */
    private static void ofCoordinates(
            SettingValues values, Setting<?> setting, List<Length> point, RenderContext context) {
        if (point.stream().allMatch(length -> !length.isPercent() && length.value() >= 0 && length.value() <= 1)
                && point.stream().anyMatch(length -> length.value() % 1 != 0)) {
            String percent = point.stream()
                    .map(length -> Text.number(100 * length.value()) + "%")
                    .collect(Collectors.joining(","));
            context.warn(
                    setting,
                    " ",
                    values.text(setting),
                    " is in pixels, so in the top left corner; for fractions, give ",
                    percent);
        }
    }

    private static void ofDistance(double metres, double near, double far, RenderContext context) {
        double likely = metres / 1000 >= near / 2 ? metres / 1000 : metres / 100;
        // Far beyond the scene, it is as good as infinity; that is meant if it fits no other unit either.
        if (metres > 20 * near && metres > 2 * far && likely >= near / 2 && likely <= 2 * far) {
            context.warn(
                    FocusOptions.FOCUS,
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
