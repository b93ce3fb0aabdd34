// Convolves each slice with its aperture and composites it. cat_eye.cl does the same with optical vignetting.

#include "lens/aperture.cl"
#include "lens/composite_slice.cl"

// `table` starts with an Aperture for each slice of the level. `skipped` has a bit for each plane that is left out.
kernel void blur_slices(PlaneLayout shape, PlaneLayout layer, global const float *restrict layers, global const int *restrict table,
                        Batch batch, global const ulong *restrict present, global const ulong *restrict reached,
                        int skipped, global float *restrict picture) {
    int x = item_x(), top = item_y() * TILE_HEIGHT;
    if (outside(shape, x, top)) {
        return;
    }
    ulong marks = reached[tile_of(layer, x + APRON, top + APRON)];
    EACH_SLICE(batch, marks, index, layers, layer) {
        Aperture aperture = ((global const Aperture *)table)[index];
        int2 rows = rows_with_samples(present, layer, x, top, aperture.reach, index);
        Blend blending;
        bool shows = true;
        for (int turn = 0; shows && turn < LOOP_COUNT(VISIBLE + 1); turn++) {
            int plane = plane_in_turn(turn);
            if (!(skipped >> plane & 1)) {
                floatn sums[TILE_HEIGHT];
                global const float *centre = layers + plane * PLANE(layer) + offset_of(layer, x + APRON, top + APRON);
                int2 read = plane == VISIBLE ? rows_within_reach(aperture.reach) : rows;
                prefetch_next_tile(centre, STRIDE(layer), read, aperture.reach);
                sum_aperture(centre, STRIDE(layer), read, table, aperture, sums);
                shows = composite_plane(&blending, plane, sums, GOES_UNDER(batch), picture, shape, x, top);
            }
        }
    }
}
