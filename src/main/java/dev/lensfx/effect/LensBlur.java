package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.AperturePicture;
import dev.lensfx.internal.lens.Grain;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.lens.Optics;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import org.jspecify.annotations.Nullable;

/**
 * Depth of field as a camera makes it: each point opens into the shape of the aperture and covers what lies behind it.
 * A sharp subject gets no halo, and a blurred foreground turns see-through at its edge.
 */
public final class LensBlur extends Effect {

    private final BlurMap blur;
    private final SettingValues values;
    private final @Nullable AperturePicture shape;

    private LensBlur(BlurMap blur, SettingValues values, @Nullable AperturePicture shape) {
        this.blur = blur;
        this.values = values;
        this.shape = shape;
    }

    /** Blurs each pixel by its radius in the map, with a disc. */
    public static LensBlur of(BlurMap blur) {
        return new LensBlur(blur, SettingValues.NONE, null);
    }

    /** A polygon of 3 to 16 blades, whose corners lie at the radius; 0 for a disc. */
    public LensBlur blades(int count) {

        return with(Aperture.BLADES, count);
    }

    /** Bends the blades, from straight at 0 to a circle at 1. */
    public LensBlur roundness(double amount) {
        return with(Aperture.ROUNDNESS, amount);
    }

    /** Turns the aperture counter-clockwise. At 0 a corner points up behind the focus, and down in front of it. */
    public LensBlur angle(double degrees) {
        return with(CommonSettings.ANGLE, degrees);
    }

    /**
     * The aperture's height over its width, from 0.25 to 4; 2 is an anamorphic lens. The longer axis keeps the radius.
     */
    public LensBlur squeeze(double ratio) {
        return with(Aperture.SQUEEZE, ratio);
    }

    /** From -1, an edge that fades out, to 1, a soap bubble's bright one. */
    public LensBlur rim(double amount) {
        return with(Aperture.RIM, amount);
    }

    /**
     * Any shape in place of the blades: white on black, or opaque on transparent. Its longer side is twice the radius.
     */
    public LensBlur aperture(Image shape) {
        return new LensBlur(blur, values, new AperturePicture(shape));
    }

    /**
     * Brightens the small lights that an 8-bit photo has clipped, so that they open into bokeh. 0 adds nothing; see
     * also {@link #autoHighlights}.
     */
    public LensBlur highlights(double amount) {
        return with(Highlights.AMOUNT, AutoOrNumber.of(amount));
    }

    /**
     * Estimates the light that the camera has clipped, so that lamps, glints and sky through leaves open into bright
     * discs. White surfaces do not glow, and what is sharp keeps its values.
     */
    public LensBlur autoHighlights() {
        return with(Highlights.AMOUNT, AutoOrNumber.AUTO);
    }

    /** A dark middle, as a share of the radius from 0 to 0.9. A mirror lens has about a half. */
    public LensBlur obstruction(double share) {
        return with(Aperture.OBSTRUCTION, share);
    }

    /** From 0 to 1: the barrel cuts the aperture towards the frame's edge, so the background swirls. */
    public LensBlur catEye(double amount) {
        return with(Optics.CAT_EYE, amount);
    }

    /** From 0 to 1: blur gets green rims behind the focus, and magenta ones in front of it. */
    public LensBlur fringe(double amount) {
        return with(Optics.FRINGE, amount);
    }

    /** Adds noise where it blurs, with this standard deviation in levels of 255, from 0 to 30. */
    public LensBlur grain(double levels) {
        return with(Grain.AMOUNT, AutoOrNumber.of(levels));
    }

    /** Measures the picture's noise, and puts it back where the blur has wiped it out. */
    public LensBlur autoGrain() {
        return with(Grain.AMOUNT, AutoOrNumber.AUTO);
    }

    /** Chooses the grain's pattern. Give each frame of a video another. */
    public LensBlur grainSeed(int seed) {
        return with(Grain.SEED, seed);
    }

    /**
     * The bokeh of a real lens, wide open on a full frame and focused for a portrait. The map still gives its size.
     *
     * @param nameOrTable a built-in lens such as {@code "biotar"}, or the path of a lens table
     */
    public LensBlur lens(String nameOrTable) {
        return with(LensTable.LENS, LensTable.LENS.parse(nameOrTable));
    }

    /** A preset for the settings that are not given, whether before or after it. */
    public LensBlur look(Look look) {
        return with(LensSettings.LOOK, look);
    }

    private <T> LensBlur with(Setting<T> setting, T value) {
        return new LensBlur(blur, values.with(setting, value), shape);
    }

    @Override
    Passes passes() {
        return LensPasses.of(blur.coc(), values, shape, LensSettings.tracerOf(values), Double.NaN);
    }

    @Override
    String settings() {
        return blur + ", " + values.describe(LensSettings.ALL) + (shape == null ? "" : ", aperture=picture");
    }
}
