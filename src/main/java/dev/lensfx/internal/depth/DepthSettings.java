package dev.lensfx.internal.depth;

import dev.lensfx.internal.setting.Real;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Type;
import dev.lensfx.internal.setting.Typed;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Worded;

/** The settings of the steps from a depth map to radii, which the library checks as the job does. */
public final class DepthSettings {
    public static final Setting<Double> UNIT =
            Setting.of("depth-unit", new Unit(), "what one stored unit of a distance is");

    public static final Setting<Double> FOCAL_LENGTH =
            Setting.real("focal-length", "MM", 1, 5000, "a real lens, in place of --radius");

    public static final Setting<Double> F_NUMBER =
            Setting.real("f-number", "STOP", 0.1, 256, "its aperture, such as 1.8 or f/1.8");

    public static final Setting<Double> SENSOR_WIDTH = Setting.real(
                    "sensor-width", "MM", 0.5, 1000, "the longer side of its sensor")
            .orElse(36.0);

    public static final Setting<Double> NEAR_BLUR = Setting.real(
                    "near-blur", "FACTOR", 0, 8, "scales the blur in front")
            .orElse(1.0);

    public static final Setting<Double> FAR_BLUR =
            Setting.real("far-blur", "FACTOR", 0, 8, "scales the blur behind").orElse(1.0);

    /** A number of metres, or the name of a unit. */
    private static final class Unit implements Type<Double> {
        private final Real metres = new Real("m|cm|mm|METRES", 1e-9, 1e6);

        @Override
        public String label() {
            return metres.label();
        }

        @Override
        public Double parse(Worded setting, String text) {
            String unit = Typed.tidy(text);
            if (unit.matches("\\p{L}+") && !unit.matches("[cm]?m")) {
                throw Misuse.of(setting, " must be m, cm, mm or a number of metres, not '", unit, "'");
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
        public void check(Worded setting, Double value) {
            metres.check(setting, value);
        }
    }

    private DepthSettings() {}
}
