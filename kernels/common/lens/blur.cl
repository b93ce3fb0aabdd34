// Blurs slices with a whole aperture.

#include "lens/aperture.cl"
#include "lens/overlay.cl"

// `table` starts with an Aperture for each slice of the level. `skipped` has a bit for each plane that is left out.
kernel void blur_slices(Shape shape, Shape layer, global const float *restrict layers, global const int *restrict table,
                        Batch batch, global const ulong *restrict present, global const ulong *restrict reached,
                        int skipped, global float *restrict picture) {
    int x = own_x(), top = own_y() * TILE_HEIGHT;
    if (outside(shape, x, top)) {
        return;
    }
    ulong marks = reached[tile_of(layer, x + APRON, top + APRON)];
    EACH_SLICE(batch, marks, index, layers, layer) {
        Aperture aperture = ((global const Aperture *)table)[index];
        int2 rows = rows_with_samples(present, layer, x, top, aperture.reach, index);
        Overlay overlay;
        bool shows = true;
        for (int turn = 0; shows && turn < TURNS(VISIBLE + 1); turn++) {
            int plane = plane_in_turn(turn);
            if (!(skipped >> plane & 1)) {
                real sums[TILE_HEIGHT];
                global const float *centre = layers + plane * PLANE(layer) + offset_of(layer, x + APRON, top + APRON);
                int2 read = plane == VISIBLE ? rows_within_reach(aperture.reach) : rows;
                will_need_beyond(centre, STRIDE(layer), read, aperture.reach);
                sum_aperture(centre, STRIDE(layer), read, table, aperture, sums);
                shows = lay_plane(&overlay, plane, sums, GOES_UNDER(batch), picture, shape, x, top);
            }
        }
    }
}
