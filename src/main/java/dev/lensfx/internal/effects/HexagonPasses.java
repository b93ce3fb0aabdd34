package dev.lensfx.internal.effects;

import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.internal.engine.DeviceImage;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencv.Pane;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hexagonal blur from three skewed box blurs (White and Barré-Brisebois, 2011).
 *
 * @param coc null for one radius everywhere
 * @param radius the largest radius, in pixels from the centre to a corner
 */
public record HexagonPasses(
        @Nullable CocMap coc, double radius, double angle, double brightness, int passes, HexagonBlur.Stage stage)
        implements Passes {
    public static final Setting<Double> BRIGHTNESS = Setting.number(
                    "brightness", "B", -1, 1, "hexagon: above 0 lights stand out, below 0 shadows do")
            .orElse(0.0);

    public static final Setting<Integer> PASSES = Setting.integer(
                    "passes", "2|3", 2, 3, "hexagon: 2 writes two images at once; the picture is the same")
            .orElse(2);

    public static final List<Setting<?>> SETTINGS = List.of(BRIGHTNESS, CommonSettings.ANGLE, PASSES);

    /** With one radius for all. */
    public static final List<Setting<?>> EVEN_SETTINGS = Setting.join(SETTINGS, List.of(CommonSettings.BORDER));

    public static HexagonPasses of(CocMap blur, SettingValues values) {
        return of(blur, blur.largestRadius(), values, HexagonBlur.Stage.RESULT);
    }

    public static Passes of(double radius, SettingValues values) {
        return MirroredBorder.by(values, of(null, CocMap.RADIUS.check(radius), values, HexagonBlur.Stage.RESULT));
    }

    public static HexagonPasses of(
            @Nullable CocMap blur, double radius, SettingValues values, HexagonBlur.Stage stage) {
        return new HexagonPasses(
                blur, radius, values.get(CommonSettings.ANGLE), values.get(BRIGHTNESS), values.get(PASSES), stage);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        return radius == 0 ? input : new HexagonLaunches(workspace, this).render(input);
    }

    /**
     * A line has a width and soft ends. Under a mask, the second pass may read pixels with a longer line than its own.
     */
    @Override
    public int reach(Region whole) {
        return (int) Math.ceil(radius * (coc == null ? 1 : 2)) + 6;
    }

    @Override
    public boolean dithers() {
        return radius > 0;
    }

    @Override
    public boolean keepsEmission() {
        return brightness == 0;
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return (brightness == 0 ? 4 : 5) * channels + 1;
    }

    @Override
    public Passes in(Pane pane) {
        return coc == null ? this : new HexagonPasses(pane.of(coc), radius, angle, brightness, passes, stage);
    }
}
