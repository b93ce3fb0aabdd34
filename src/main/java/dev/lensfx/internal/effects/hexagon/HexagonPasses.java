package dev.lensfx.internal.effects.hexagon;

import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.Mirrored;
import dev.lensfx.internal.engine.DepthOfField;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.pixels.Radii;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Three skewed box blurs.
 *
 * @param blur null for one radius everywhere
 * @param radius the largest
 */
public record HexagonPasses(
        @Nullable BlurMap blur, double radius, double angle, double brightness, int passes, HexagonBlur.Stage stage)
        implements Passes {
    public static final Setting<Double> BRIGHTNESS = Setting.real(
                    "brightness", "B", -1, 1, "hexagon: above 0 lights stand out, below 0 shadows do")
            .orElse(0.0);

    public static final Setting<Integer> PASSES = Setting.whole(
                    "passes", "2|3", 2, 3, "hexagon: 2 writes two images at once; the picture is the same")
            .orElse(2);

    public static final List<Setting<?>> SETTINGS = List.of(BRIGHTNESS, CommonSettings.ANGLE, PASSES);

    /** With one radius for all. */
    public static final List<Setting<?>> EVEN_SETTINGS = Setting.join(SETTINGS, List.of(CommonSettings.BORDER));

    public static HexagonPasses of(BlurMap blur, Values values) {
        return of(blur, blur.largestRadius(), values, HexagonBlur.Stage.RESULT);
    }

    public static Passes of(double radius, Values values) {
        return Mirrored.by(values, of(null, Radii.RADIUS.check(radius), values, HexagonBlur.Stage.RESULT));
    }

    public static HexagonPasses of(@Nullable BlurMap blur, double radius, Values values, HexagonBlur.Stage stage) {
        return new HexagonPasses(
                blur, radius, values.get(CommonSettings.ANGLE), values.get(BRIGHTNESS), values.get(PASSES), stage);
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        return radius == 0 ? input : new HexagonLaunches(work, this).render(input);
    }

    /**
     * A line has a width and soft ends. Under a mask, the second pass may read pixels with a longer line than its own.
     */
    @Override
    public int reach(Region whole) {
        return (int) Math.ceil(radius * (blur == null ? 1 : 2)) + 6;
    }

    @Override
    public void checkFits(int width, int height) {

        if (blur != null) {
            DepthOfField.checkFits(blur, width, height);
        }
    }

    @Override
    public boolean smooths() {
        return radius > 0;
    }

    @Override
    public boolean keepsGlow() {
        return brightness == 0;
    }

    @Override
    public int planes(int channels) {
        return (brightness == 0 ? 4 : 5) * channels + 1;
    }
}
