package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.HexagonPasses;
import dev.lensfx.internal.effects.MirroredBorder;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import org.jspecify.annotations.Nullable;

/** Hexagonal bokeh from three skewed box blurs, as games and phone apps make it. */
public final class HexagonBlur extends Effect {

    /** Where the blur stops. The targets of its first pass show how it works. */
    public enum Stage {
        /** The first pass's first output: a line towards one corner. */
        FIRST_TARGET,
        /** Its second output, at half strength: that line plus a second one, 120° from it. */
        SECOND_TARGET,
        /** The finished hexagon. */
        RESULT
    }

    private final @Nullable BlurMap blur;
    private final double radius;
    private final SettingValues values;
    private final Stage stage;

    private HexagonBlur(@Nullable BlurMap blur, double radius, SettingValues values, Stage stage) {
        this.blur = blur;
        this.radius = radius;
        this.values = values;
        this.stage = stage;
    }

    /** Blurs everything with this radius, in pixels from the centre to a corner. */
    public static HexagonBlur of(double radius) {
        return new HexagonBlur(null, CocMap.RADIUS.check(radius), SettingValues.NONE, Stage.RESULT);
    }

    /** Blurs each pixel by its radius in the map. A sharp subject neither changes nor glows into the blur. */
    public static HexagonBlur of(BlurMap blur) {
        return new HexagonBlur(blur, blur.largestRadius(), SettingValues.NONE, Stage.RESULT);
    }

    /** Turns the hexagon counter-clockwise. At 0 a corner points up. */
    public HexagonBlur angle(double degrees) {
        return with(CommonSettings.ANGLE, degrees);
    }

    /** From -1 to 1. The blur runs on the colour raised to the power 10^brightness, so above 0 lights stand out. */
    public HexagonBlur brightness(double amount) {
        return with(HexagonPasses.BRIGHTNESS, amount);
    }

    /** 2, in which the first pass writes two images at once, or 3. The picture is the same. */
    public HexagonBlur passes(int count) {
        return with(HexagonPasses.PASSES, count);
    }

    /**
     * What lies outside the picture.
     *
     * @throws IllegalArgumentException with a blur map, whose border is always clamped
     */
    public HexagonBlur border(Border border) {
        if (blur != null && border != Border.CLAMP) {
            throw new IllegalArgumentException("only a hexagon of one radius can mirror its border");
        }
        return with(CommonSettings.BORDER, border);
    }

    /** Gives an intermediate picture in place of the result. */
    public HexagonBlur stage(Stage stage) {
        return new HexagonBlur(blur, radius, values, stage);
    }

    private <T> HexagonBlur with(Setting<T> setting, T value) {
        return new HexagonBlur(blur, radius, values.with(setting, value), stage);
    }

    @Override
    Passes passes() {
        return MirroredBorder.by(values, HexagonPasses.of(blur == null ? null : blur.coc(), radius, values, stage));
    }

    @Override
    String settings() {
        return (blur == null ? "radius=" + InputParser.exact(radius) : blur) + ", "
                + values.describe(blur == null ? HexagonPasses.EVEN_SETTINGS : HexagonPasses.SETTINGS)
                + (stage == Stage.RESULT ? "" : ", stage=" + Text.word(stage));
    }
}
