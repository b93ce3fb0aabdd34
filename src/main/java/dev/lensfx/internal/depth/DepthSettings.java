package dev.lensfx.internal.depth;

import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;

/** The settings that turn a depth map into radii. The library and the command line share their limits. */
public final class DepthSettings {
    public static final Setting<Double> UNIT =
            Setting.of("depth-unit", new DepthUnitType(), "what one stored unit of a distance is");

    public static final Setting<Double> BACKGROUND_RADIUS = Setting.number(
            "background-radius", "PIXELS", 0, CocMap.LARGEST, "of the background, and the most for what is in front");

    public static final Setting<Double> FOCAL_LENGTH =
            Setting.number("focal-length", "MM", 1, 5000, "a real lens, in place of --radius");

    public static final Setting<Double> F_NUMBER =
            Setting.number("f-number", "STOP", 0.1, 256, "its aperture, such as 1.8, f/1.8 or T2");

    public static final Setting<Double> SUBJECT_DISTANCE = Setting.number(
            "subject-distance",
            "METRES",
            0.01,
            1e5,
            "of the focus, for a real lens on a relative map; else from EXIF, else a portrait's");

    public static final Setting<Double> SENSOR_WIDTH = Setting.number(
                    "sensor-width",
                    "MM|NAME",
                    0.5,
                    1000,
                    "the longer side of its sensor, or super35, aps-c, mft and the like")
            .orElse(36.0);

    public static final Setting<Double> NEAR_BLUR = Setting.number(
                    "near-blur", "FACTOR", 0, 8, "scales the blur in front")
            .orElse(1.0);

    public static final Setting<Double> FAR_BLUR =
            Setting.number("far-blur", "FACTOR", 0, 8, "scales the blur behind").orElse(1.0);

    /** A number of metres, or the name of a unit. */
    private static final class DepthUnitType implements SettingType<Double> {
        private final DoubleType metres = new DoubleType("m|cm|mm|METRES", 1e-9, 1e6);

        @Override
        public String label() {
            return metres.label();
        }

        @Override
        public Double parse(Message.Source setting, String text) {
            String unit = InputParser.normalize(text);
            if (unit.matches("\\p{L}+") && !unit.matches("[cm]?m")) {
                throw UsageException.of(setting, " must be m, cm, mm or a number of metres, not '", unit, "'");
            }
            return switch (unit) {
                case "m" -> 1.0;
                case "cm" -> 0.01;
                case "mm" -> 0.001;
                default -> metres.parse(setting, text);
            };
        }

        @Override
        public String format(Double value) {
            return metres.format(value);
        }

        @Override
        public void check(Message.Source setting, Double value) {
            metres.check(setting, value);
        }
    }

    private DepthSettings() {}

    /** The distance at which the frame's longer side spans a metre: a head and shoulders. */
    public static double portraitMetres(double focalLengthMm, double sensorWidthMm) {
        return focalLengthMm / 1000 * (1 + 1000 / sensorWidthMm);
    }
}
