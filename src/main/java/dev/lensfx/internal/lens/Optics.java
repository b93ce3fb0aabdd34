package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a light opens into: the stop's shape, seen through the glass around it. One kernel can blur with any of them;
 * see {@link VaryingGather}. A perfect lens with a grey stop has two that are faster.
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

    /**
     * Channels that are blurred with the same radius, into a picture of their own. Longitudinal chromatic aberration
     * needs two such groups.
     *
     * @param behind scales the radius behind the focus
     * @param inFront scales the radius in front of it
     * @param skipped a bit for each plane that is left to the other group
     */
    record ChannelGroup(double behind, double inFront, int skipped) {
        double cellsOf(CocSlice slice) {
            return slice.cells() * (slice.radius() > 0 ? behind : inFront);
        }

        /**
         * The aperture's weights as a gather kernel. Gathering turns the shape by 180° relative to scattering. In front
         * of the focus the lens turns it by 180° too, so only the slices behind the focus are turned here.
         */
        double[][] gathered(Aperture aperture, CocSlice slice) {
            double[][] weights = aperture.weights(cellsOf(slice));
            if (slice.radius() <= 0) {
                return weights;
            }
            int last = weights.length - 1;
            double[][] turned = new double[weights.length][weights.length];
            for (int column = 0; column <= last; column++) {
                for (int row = 0; row <= last; row++) {
                    turned[last - column][last - row] = weights[column][row];
                }
            }
            return turned;
        }
    }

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
        AperturePicture picture = aperture.picture();
        return lens != null || (picture != null && picture.isColoured());
    }

    /** Whether all colours are blurred into one picture. */
    boolean hasOneGroup() {
        return fringe == 0 || varies();
    }

    /** Whether each tile of a slice takes one table of taps, as it is. */
    boolean isSameEverywhere() {
        return catEye == 0 && !varies();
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
     * The share that the cat's eye leaves of a cell, as in kernels/common/lens/vignetting.cl. x points outwards, and
     * {@code field} is 1 in the corner.
     */
    double barrel(double x, double y, double radius, double field) {
        double wider = radius + Math.sqrt(0.5);
        double inside = wider * wider - x * x - y * y - 2 * Math.abs(x) * catEye * MOST_CUT * field * radius;
        return catEye == 0 ? 1 : Math.max(0, Math.min(1, 1 + inside / (2 * wider)));
    }

    /** All colours at once, or else magenta and then green. */
    List<ChannelGroup> channelGroups(int channels) {
        double smaller = 1 - MOST_FRINGE * fringe;
        // The plane after the channels is SQRT_BRIGHTNESS of lens/planes.cl. The magenta group blurs it for both
        // groups, so the green group skips it too.
        int allButGreen = ((2 << channels) - 1) & ~(1 << GREEN);
        return hasOneGroup()
                ? List.of(new ChannelGroup(1, 1, 0))
                : List.of(new ChannelGroup(smaller, 1, 1 << GREEN), new ChannelGroup(1, smaller, allButGreen));
    }

    /** See {@link VignettingTaps#cut}. */
    double cut(Region whole, int level) {
        return catEye * MOST_CUT * (2 << level) / Math.hypot(whole.width(), whole.height());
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
