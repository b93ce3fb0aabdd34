package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.setting.SettingValues;

/**
 * A small picture of a real lens's bokeh behind the focus: in the frame's centre, half way out, and near its corner.
 */
public final class LensSwatch {
    private static final int SIDE = 56;
    private static final int[] FIELDS = {0, 6, 10};

    private LensSwatch() {}

    public static Image of(String name) {
        // A blur of 2 % of the frame, with the focus at a portrait's distance.
        float radius = 16;
        CocMap frame = CocMap.adopt(Pixels.blank(800, 533, 1, SampleType.FLOAT), 0, radius, 0);
        TracedLens lens = new TracedLens(RayTracer.named(name), SettingValues.NONE, Double.NaN, frame);
        BokehProfile profile = new BokehProfile(
                Optics.of(SettingValues.NONE, null, lens), lens, new CocSlice(0, radius, radius, 0, false));
        float[] light = new float[3 * FIELDS.length * SIDE * SIDE];
        for (int spot = 0; spot < FIELDS.length; spot++) {
            float most = 0;
            for (int at = profile.indexOf(FIELDS[spot], -profile.extent, 0);
                    at < profile.indexOf(FIELDS[spot], profile.extent, 0);
                    at++) {
                most = Math.max(most, profile.light[at]);
            }
            for (int sample = 0; sample < 3 * SIDE * SIDE; sample++) {
                int x = sample / 3 % SIDE;
                int y = sample / 3 / SIDE;
                boolean inside = Math.max(Math.abs(x - SIDE / 2), Math.abs(y - SIDE / 2)) <= profile.extent;
                light[3 * ((y * FIELDS.length + spot) * SIDE + x) + sample % 3] = inside
                        ? profile.light[
                                        profile.indexOf(FIELDS[spot], x - SIDE / 2, Math.abs(y - SIDE / 2))
                                                + sample % 3]
                                / most
                        : 0;
            }
        }
        return Image.of(FIELDS.length * SIDE, SIDE, 3, light);
    }
}
