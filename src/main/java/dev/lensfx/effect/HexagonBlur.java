package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;
import org.jspecify.annotations.Nullable;

/** Hexagonal bokeh from three skewed box blurs, as games and phone apps make it. */
public final class HexagonBlur extends Effect {
    @Internal
    public static final Setting ANGLE = Setting.real(
            "angle", "DEGREES", -360, 360, 0, "turns the shape counter-clockwise; at 0 a corner points up");

    @Internal
    public static final Setting BRIGHTNESS =
            Setting.real("brightness", "B", -1, 1, 0, "hexagon: above 0 lights stand out, below 0 shadows do");

    @Internal
    public static final Setting PASSES =
            Setting.whole("passes", "2|3", 2, 3, 2, "hexagon: 2 writes two images at once; the picture is the same");

    /** Where the blur stops. The targets of its first pass show how it works. */
    public enum Stage {
        /** The first pass's first output: a line towards one corner. */
        FIRST_TARGET,
        /** Its second output, at half strength: that line, and one towards the next corner but one. */
        SECOND_TARGET,
        /** The finished hexagon. */
        RESULT
    }

    /** {@code radius} is the largest. */
    record Settings(@Nullable BlurMap blur, double radius, double angle, double brightness, int passes, Stage stage) {}

    private final Settings settings;

    private HexagonBlur(
            @Nullable BlurMap blur, double radius, double angle, double brightness, int passes, Stage stage) {
        this.settings = new Settings(blur, radius, angle, brightness, passes, stage);
    }

    /** Blurs everything with this radius, in pixels from the centre to a corner. */
    public static HexagonBlur of(double radius) {
        return withDefaults(null, BlurMap.RADIUS.check(radius));
    }

    /** Blurs each pixel by its radius in the map. A sharp subject neither changes nor glows into the blur. */
    public static HexagonBlur of(BlurMap blur) {
        return withDefaults(blur, blur.largestRadius());
    }

    private static HexagonBlur withDefaults(@Nullable BlurMap blur, double radius) {
        return new HexagonBlur(
                blur, radius, ANGLE.fallback(), BRIGHTNESS.fallback(), (int) PASSES.fallback(), Stage.RESULT);
    }

    /** Turns the hexagon counter-clockwise. At 0 a corner points up. */
    public HexagonBlur angle(double degrees) {
        return with(ANGLE.check(degrees), settings.brightness(), settings.passes(), settings.stage());
    }

    /** From -1 to 1. The blur runs on the colour raised to the power 10^brightness, so above 0 lights stand out. */
    public HexagonBlur brightness(double amount) {
        return with(settings.angle(), BRIGHTNESS.check(amount), settings.passes(), settings.stage());
    }

    /** 2, in which the first pass writes two images at once, or 3. The picture is the same. */
    public HexagonBlur passes(int count) {
        return with(settings.angle(), settings.brightness(), PASSES.check(count), settings.stage());
    }

    /** Gives an intermediate picture in place of the result. */
    public HexagonBlur stage(Stage stage) {
        return with(settings.angle(), settings.brightness(), settings.passes(), stage);
    }

    private HexagonBlur with(double angle, double brightness, int passes, Stage stage) {
        return new HexagonBlur(settings.blur(), settings.radius(), angle, brightness, passes, stage);
    }

    @Override
    Frame render(Workspace work, Frame input) {
        return settings.radius() == 0 ? input : new HexagonPasses(work, settings).render(input);
    }

    /**
     * A line has a width and soft ends. Under a mask, the second pass may read pixels with a longer line than its own.
     */
    @Override
    int reach(Region whole) {
        return (int) Math.ceil(settings.radius() * (settings.blur() == null ? 1 : 2)) + 6;
    }

    @Override
    void checkFits(int width, int height) {
        BlurMap blur = settings.blur();
        if (blur != null) {
            DepthOfField.checkFits(blur, width, height);
        }
    }
}
