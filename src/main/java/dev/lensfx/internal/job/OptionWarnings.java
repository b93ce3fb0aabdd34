package dev.lensfx.internal.job;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthEncoding;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.DilationPasses;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.job.Between;
import dev.lensfx.job.Length;
import dev.lensfx.job.Spot;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warns of values that are valid but probably not meant, such as a fraction in place of a percentage. */
final class OptionWarnings {
    /** A size below this has no visible effect. It was probably meant as a fraction of the picture. */
    private static final double TINY_PIXELS = 0.2;

    /** A scene that begins farther than the first, or nearer than the second, is as likely to be in centimetres. */
    private static final double FAR_METRES = 20;

    private static final double NEAR_METRES = 0.5;

    /** As a share of the picture's longer side. */
    private static final double INVISIBLE_BLUR = 0.002;

    private OptionWarnings() {}

    static void checkFilter(SettingValues values, List<Setting<Length>> sizes, RenderContext context) {
        sizes.forEach(size -> checkSize(values, size, context));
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

    static void checkSize(SettingValues values, Setting<Length> setting, RenderContext context) {
        Length size = values.has(setting) ? values.get(setting) : null;
        if (size != null && !size.isPercent() && size.value() > 0 && size.value() < TINY_PIXELS) {
            context.warn(
                    setting,
                    " ",
                    size,
                    " is in pixels, and next to nothing; for a share of the picture, give ",
                    Length.percent(Double.parseDouble(Text.number(100 * size.value()))));
        }
    }

    static void checkFocus(SettingValues values, DepthPipeline depth, RenderContext context) {
        for (Setting<Spot> setting : List.of(FocusOptions.AT, FocusOptions.SUBJECT_AT)) {
            Spot point = values.find(setting);
            if (point != null) {
                checkCoordinates(values, setting, List.of(point), context);
            }
        }
        DisparityMap map = depth.disparity();
        if (map.range().width() == 0 && map.layers() == null) {
            context.warn(
                    "the depth is the same everywhere, so it cannot set a subject apart; is the map the right file?");
        }
        DepthValues focus = values.find(FocusOptions.FOCUS);
        if (focus != null
                && !focus.inMetres()
                && map.encoding().isMetric()
                && map.range().near() > 0) {
            checkDistance(focus.first(), 1 / map.range().near(), 1 / map.range().far(), context);
        }
    }

    /** Where distances count, warns of a guessed unit that makes the scene's size unlikely. */
    static void checkUnit(SettingValues values, FocalPlane focus, CocMap coc, RenderContext context) {
        DepthEncoding encoding = focus.disparity().encoding();
        boolean realLens = RealLens.isIn(values);
        if (!encoding.isMetric() || !encoding.guessedUnit() || !(realLens || values.has(FocusOptions.FOCUS))) {
            return;
        }
        double nearest = 1 / focus.disparity().range().near();
        boolean unblurred = realLens && coc.largestRadius() < INVISIBLE_BLUR * Math.max(coc.width(), coc.height());
        boolean tooFar = nearest > FAR_METRES && (unblurred || focus.value() < nearest / 10);
        if (encoding.metresPerUnit() == 1 ? tooFar : realLens && nearest < NEAR_METRES) {
            context.warn(
                    "the depth states no unit and is read as ",
                    encoding.describeKind(),
                    ", so the scene begins at ",
                    Text.number(nearest, 3),
                    " m; if that is wrong, set ",
                    DepthSettings.UNIT,
                    ", for example to cm");
        }
    }

    static void checkLine(SettingValues values, RenderContext context) {
        Between<Spot> line = values.find(FocusOptions.LINE);
        if (line != null) {
            checkCoordinates(values, FocusOptions.LINE, List.of(line.from(), line.to()), context);
        }
    }

    /** Coordinates that all lie between 0 and 1 were probably meant as fractions of the picture. */
    private static void checkCoordinates(
            SettingValues values, Setting<?> setting, List<Spot> spots, RenderContext context) {
        List<Length> point =
                spots.stream().flatMap(spot -> Stream.of(spot.x(), spot.y())).toList();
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

    /** Warns of a focus far behind the scene that would lie inside it if it were in centimetres or millimetres. */
    private static void checkDistance(double metres, double near, double far, RenderContext context) {
        double likely = metres / 1000 >= near / 2 ? metres / 1000 : metres / 100;
        // If no other unit puts it inside the scene, the user does mean a focus at infinity.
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
