package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a light opens into: the stop's shape, seen through the glass around it. {@link VaryingGather} can blur with
 * any of them. A bokeh that is the same everywhere and in all colours has a faster kernel.
 *
 * @param lens null for a perfect one
 * @param hasCentre false for a picture that goes all the way round, whose bokeh is everywhere that of the axis
 */
public record Optics(
        Aperture aperture,
        double catEye,
        double fringe,
        @Nullable TracedLens lens,
        boolean hasCentre) {
    public static final Setting<Double> CAT_EYE = Setting.number(
                    "cat-eye", "R", 0, 1, "lens: bokeh narrows towards the frame's edge, and swirls")
            .orElse(0.0);

    public static final Setting<Double> FRINGE = Setting.number(
                    "fringe", "R", 0, 1, "lens: green rims behind the focus, magenta in front")
            .orElse(0.0);

    static final List<Setting<?>> SETTINGS = List.of(CAT_EYE, FRINGE);

    /** In the picture's corners, a full cat's eye is 0.36 times as wide as it is long. */
    private static final double MOST_CUT = 1.2;

    /** At full strength, the colours' blurs differ by this share of their radius. */
    private static final double MOST_FRINGE = 0.14;

    private static final int GREEN = 1;

    static Optics of(SettingValues values, @Nullable AperturePicture picture, @Nullable TracedLens lens) {
        Aperture aperture = Aperture.of(values, picture);
        return new Optics(
                lens == null ? aperture : aperture.openedTo(lens.opening()),
                values.get(CAT_EYE),
                values.get(FRINGE),
                lens,
                true);
    }

    Optics forPixelAspect(double aspect) {
        return new Optics(aperture.squeezed(aspect), catEye, fringe, lens, hasCentre);
    }

    Optics withoutCentre() {
        return new Optics(aperture, 0, fringe, lens, false);
    }

    /** Whether it needs the general kernel. */
    boolean varies() {
        return !isSameEverywhere() || !isSameInAllColours();
    }

    boolean isSameEverywhere() {
        return !hasCentre || (lens == null && catEye == 0);
    }

    boolean isSameInAllColours() {
        AperturePicture picture = aperture.picture();
        return lens == null && fringe == 0 && (picture == null || !picture.isColoured());
    }

    /** The stop. A traced lens squeezes its whole bokeh instead; see {@link #stretch}. */
    Aperture stop() {
        return lens == null ? aperture : aperture.squeezed(1 / aperture.squeeze());
    }

    float[] stretch() {
        return lens == null
                ? new float[] {1, 1}
                : new float[] {(float) Math.max(1, aperture.squeeze()), (float) Math.max(1, 1 / aperture.squeeze())};
    }

    /** How far a bokeh of this signed radius reaches, in radii. */
    double extent(double radius) {
        return lens == null ? aperture.extent() : lens.extent(radius);
    }

    /** The distance in cells to the farthest row or column that can have a weight. */
    int reach(CocSlice slice) {
        return lens == null || slice.radius() == 0
                ? aperture.reach(slice.cells())
                : (int) Math.ceil(slice.cells() * extent(slice.radius()) + 0.5);
    }

    /** The fringe's factor on one colour's radius. */
    double fringeScale(int colour, CocSlice slice) {
        return (colour == GREEN) == (slice.radius() > 0) ? 1 : 1 - MOST_FRINGE * fringe;
    }

    /**
     * The share that the cat's eye leaves of a cell, as in kernels/common/lens/bokeh_grid.cl. x points outwards, and
     * {@code field} is 1 in the corner.
     */
    double barrel(double x, double y, double radius, double field) {
        double wider = radius + Math.sqrt(0.5);
        double inside = wider * wider - x * x - y * y - 2 * Math.abs(x) * cut() * field * radius;
        return catEye == 0 ? 1 : Math.max(0, Math.min(1, 1 + inside / (2 * wider)));
    }

    /** How far the barrel's two circles lie from the stop in the picture's corner, in radii. */
    double cut() {
        return catEye * MOST_CUT;
    }

    /** The picture's centre, in the cells of a level of one tile. */
    static float[] axis(Workspace finest, int level) {
        double cell = 1 << level;
        return new float[] {
            (float) ((finest.whole().width() / 2.0 - finest.region().x()) / cell - 0.5),
            (float) ((finest.whole().height() / 2.0 - finest.region().y()) / cell - 0.5)
        };
    }
}
