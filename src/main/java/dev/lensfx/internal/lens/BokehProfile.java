package dev.lensfx.internal.lens;

import java.util.List;

/**
 * One slice's bokeh through a traced lens, at each field from the centre to the corner, as
 * kernels/common/lens/bokeh_grid.cl reads it. x points outwards. Only y from 0 on is stored, as the other half is its
 * mirror image.
 */
final class BokehProfile {
    /** For each cell. It is finer than the cells, since it is filtered once more when it is turned. */
    private static final double TEXELS = 1.5;

    /** With fewer rays for each texel, their grid shows as moiré. */
    private static final double RAYS = 2.4;

    /** In texels from the centre to the last, which has no light. */
    final int extent;

    /** Four floats for each texel: red, green and blue. */
    final float[] light;

    /** Likewise where the light has passed the stop, in cells, as x and y times a weight, and that weight. */
    final float[] places;

    private final Optics optics;
    private final CocSlice slice;

    BokehProfile(Optics optics, TracedLens lens, CocSlice slice) {
        this.optics = optics;
        this.slice = slice;
        this.extent = (int) (TEXELS * optics.reach(slice)) + 2;
        this.light = new float[4 * TracedLens.FIELDS * (2 * extent + 1) * (extent + 1)];
        this.places = new float[optics.aperture().isPlain() ? 0 : light.length];
        for (int field = 0; field < TracedLens.FIELDS; field++) {
            draw(field, lens.fansAt(slice.radius()).get(field), lens.extent(slice.radius()));
        }
    }

    private void draw(int field, List<RayFan> colours, double widest) {
        double own = colours.stream().mapToDouble(RayFan::extent).max().orElse(1);
        double scale = TEXELS * slice.cells() * Math.min(1, widest / own);
        int steps = (int) Math.ceil(RAYS * 2 * scale * own / RayFan.COLUMNS);
        for (int colour = 0; colour < 3; colour++) {
            splat(
                    field,
                    colour,
                    colours.get(colour).rays,
                    (float) (scale * optics.fringeScale(colour, slice)),
                    Math.max(1, steps));
            int start = indexOf(field, -extent, 0) + colour;
            int end = indexOf(field, extent, extent);
            double total = 1e-20;
            for (int at = start; at < end; at += 4) {
                total += light[at];
                // The row on the axis also gets the light of the mirror images.
                light[at] *= at / 4 % (extent + 1) == 0 ? 2 : 1;
            }
            // Each field has the same light, so that two blend evenly.
            for (int at = start; at < end; at += 4) {
                light[at] /= (float) total;
            }
        }
    }

    /** Spreads {@code steps} by {@code steps} rays over each cell of a fan's grid. */
    private void splat(int field, int colour, float[] rays, float scale, int steps) {
        float[] low = new float[RayFan.VALUES];
        float[] rise = new float[RayFan.VALUES];
        int right = RayFan.VALUES * (RayFan.ROWS + 1);
        // The margin changes by about 1 / ROWS over a cell, and a ray on the rim counts by how far inside it lies.
        float sharpness = 0.8f * RayFan.ROWS * steps;
        for (int cell = 0; cell < rays.length - right; cell += RayFan.VALUES) {
            int above = cell + RayFan.VALUES;
            if (above % right == 0
                    || !(mostMargin(rays, cell, above, cell + right, above + right) > -0.5f / sharpness)) {
                continue;
            }
            for (int column = 0; column < steps; column++) {
                float across = (column + 0.5f) / steps;
                for (int value = 0; value < RayFan.VALUES; value++) {
                    low[value] = rays[cell + value] + across * (rays[cell + right + value] - rays[cell + value]);
                    rise[value] = rays[above + value]
                            + across * (rays[above + right + value] - rays[above + value])
                            - low[value];
                }
                for (int row = 0; row < steps; row++) {
                    float up = (row + 0.5f) / steps;
                    float weight = 0.5f + sharpness * (low[RayFan.MARGIN] + up * rise[RayFan.MARGIN]);
                    if (weight > 0) {
                        add(
                                field,
                                colour,
                                scale * (low[RayFan.X] + up * rise[RayFan.X]),
                                scale * (low[RayFan.Y] + up * rise[RayFan.Y]),
                                low[RayFan.STOP_X] + up * rise[RayFan.STOP_X],
                                low[RayFan.STOP_Y] + up * rise[RayFan.STOP_Y],
                                weight < 1 ? weight : 1);
                    }
                }
            }
        }
    }

    /** NaN if one of the four rays could not be traced. */
    private static float mostMargin(float[] rays, int a, int b, int c, int d) {
        return Math.max(
                Math.max(rays[a + RayFan.MARGIN], rays[b + RayFan.MARGIN]),
                Math.max(rays[c + RayFan.MARGIN], rays[d + RayFan.MARGIN]));
    }

    /** Shares one ray among the four texels around it. */
    private void add(int field, int colour, float x, float signedY, float stopX, float stopY, float passed) {
        float y = Math.abs(signedY);
        if (!(Math.abs(x) < extent - 1 && y < extent - 1)) {
            return;
        }
        float cells = (float) slice.cells();
        float weight = optics.catEye() == 0
                ? passed
                : passed
                        * (float) optics.barrel(cells * stopX, cells * stopY, cells, field / (TracedLens.FIELDS - 1.0));
        int column = (int) (x + extent);
        int row = (int) y;
        float right = weight * (x + extent - column);
        float left = weight - right;
        float up = y - row;
        int at = indexOf(field, column - extent, row);
        int next = at + 4 * (extent + 1);
        light[at + colour] += left - left * up;
        light[at + 4 + colour] += left * up;
        light[next + colour] += right - right * up;
        light[next + 4 + colour] += right * up;
        for (int corner = 0; places.length > 0 && corner < 4; corner++) {
            int texel = (corner < 2 ? at : next) + corner % 2 * 4;
            float share = (corner < 2 ? left : right) * (corner % 2 == 0 ? 1 - up : up);
            places[texel] += share * cells * stopX;
            places[texel + 1] += row + corner % 2 == 0 ? 0 : share * cells * (signedY < 0 ? -stopY : stopY);
            places[texel + 2] += share;
        }
    }

    int indexOf(int field, int x, int y) {
        return 4 * ((field * (2 * extent + 1) + extent + x) * (extent + 1) + y);
    }
}
