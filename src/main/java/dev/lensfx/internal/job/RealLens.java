package dev.lensfx.internal.job;

import dev.lensfx.internal.depth.CircleOfConfusion;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.lens.RayTracer;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The camera whose thin lens gives the blur its size, in place of a radius. Lengths are millimetres. */
public record RealLens(double focalLength, double fNumber, double sensorWidth) {
    public static final List<Setting<?>> CAMERA =
            List.of(DepthSettings.FOCAL_LENGTH, DepthSettings.F_NUMBER, DepthSettings.SENSOR_WIDTH);
    public static final List<Setting<?>> SETTINGS = Setting.join(CAMERA, List.of(DepthSettings.SUBJECT_DISTANCE));

    /** Whether the values ask for one. With a radius, a named lens gives only its shape. */
    public static boolean isIn(SettingValues values) {
        return values.has(DepthSettings.FOCAL_LENGTH)
                || (values.has(LensTable.LENS)
                        && !values.has(CocMap.RADIUS)
                        && !values.has(DepthSettings.BACKGROUND_RADIUS));
    }

    /** Null unless it {@link #isIn} the values. {@code widest} takes the most blur that their keys allow. */
    static @Nullable RealLens of(SettingValues values, boolean widest) {
        if (!isIn(values)) {
            return null;
        }
        RayTracer glass = LensSettings.tracerOf(values);
        Function<Setting<Double>, DoubleStream> given =
                setting -> (widest ? values.all(setting).stream() : Stream.ofNullable(values.find(setting)))
                        .mapToDouble(number -> number);
        double open = glass == null ? 0 : glass.fNumber();
        return new RealLens(
                given.apply(DepthSettings.FOCAL_LENGTH)
                        .max()
                        .orElseGet(() -> Objects.requireNonNull(glass).focalLength()),
                Math.max(open, given.apply(DepthSettings.F_NUMBER).min().orElse(open)),
                given.apply(DepthSettings.SENSOR_WIDTH).min().orElseThrow());
    }

    /** How far away the focus is, in metres. The status line is told what had to be assumed. */
    double focusMetres(FocalPlane focus, SettingValues values, RenderContext context) {
        String lens = Text.number(focalLength, 3) + " mm at f/" + Text.number(fNumber, 2);
        if (focus.disparity().encoding().isMetric()) {
            values.reject(
                    List.of(DepthSettings.SUBJECT_DISTANCE),
                    "is for a map without distances, and this one is read as ",
                    focus.disparity().encoding().describeKind());
            if (values.has(LensTable.LENS)) {
                context.note("lens", lens);
            }
            return focus.value();
        }
        double stated =
                Exif.subjectDistance(context.scene().picture().metadata().exif());
        boolean usesExif = stated > 2 * focalLength / 1000;
        double metres = values.getOr(
                DepthSettings.SUBJECT_DISTANCE,
                usesExif ? stated : DepthSettings.portraitMetres(focalLength, sensorWidth));
        String source = values.has(DepthSettings.SUBJECT_DISTANCE) ? "" : usesExif ? " by EXIF" : " assumed";
        context.note(
                "lens",
                lens + ", subject at " + Text.number(metres, 3) + " m" + source + ", far end assumed at infinity");
        return metres;
    }

    CocMap coc(CircleOfConfusion circle, double focusMetres) {
        return circle.focus().disparity().encoding().isMetric()
                ? circle.forLens(focalLength, fNumber, sensorWidth)
                : circle.forLens(focalLength, fNumber, sensorWidth, focusMetres);
    }

    /** Each built-in lens's name, with a line on it. */
    public static Map<String, String> builtIn() {
        Map<String, String> lenses = new LinkedHashMap<>();
        for (String name : LensTable.BUILT_IN) {
            RayTracer lens = RayTracer.named(name);
            lenses.put(
                    name,
                    String.format(
                            Locale.ROOT,
                            "%.0f mm f/%.1f, %s",
                            lens.focalLength(),
                            lens.fNumber(),
                            lens.table().description()));
        }
        return lenses;
    }
}
