package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aperture, and the faults of the lens around it. */
public record Optics(Aperture aperture, double catEye, double fringe) {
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

    static Optics of(SettingValues values, @Nullable AperturePicture picture) {
        return new Optics(Aperture.of(values, picture), values.get(CAT_EYE), values.get(FRINGE));
    }

    /** All colours at once, or else magenta and then green. */
    List<ChannelGroup> channelGroups(int channels) {
        double smaller = 1 - MOST_FRINGE * fringe;
        // The plane after the channels is SQRT_BRIGHTNESS of lens/planes.cl. The magenta group blurs it for both
        // groups, so the green group skips it too.
        int allButGreen = ((2 << channels) - 1) & ~(1 << GREEN);
        return fringe == 0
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
