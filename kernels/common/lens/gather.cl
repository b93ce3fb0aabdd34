// Convolves each slice with its aperture and composites it. varying_gather.cl does the same for a bokeh that varies.

#include "lens/aperture.cl"
#include "lens/composite_slice.cl"

// `shape` is the band's. `table` starts with an Aperture for each slice of the level.
kernel void blur_slices(PlaneLayout shape, PlaneLayout layer, global const float *restrict layers, global const int *restrict table,
                        Batch batch, global const TileContent *restrict contents, global const ulong *restrict reached,
                        global float *restrict picture, global const float4 *restrict slices) {
    int x = item_x(), top = item_y() * TILE_HEIGHT, level_top = BAND_TOP(batch) + top;
    if (outside(shape, x, top)) {
        return;
    }
    ulong marks = reached[tile_of(layer, x + APRON, level_top + APRON)];
    EACH_SLICE(batch, marks, index, layers, layer) {
        Aperture aperture = ((global const Aperture *)table)[index];
        Surroundings around = surroundings_of(contents, layer, x, level_top, aperture.reach, index);
        // With nothing nearer in reach, VISIBLE is 1. With nothing farther it equals COVER, whose sums are still there
        // from the turn before.
        float radius = slices[index].y;
        bool unhidden = around.nearest >= radius, hindmost = around.farthest <= radius;
        bool one_surface = around.farthest - around.nearest <= ONE_SURFACE * fabs(radius);
        Blend blending;
        floatn sums[TILE_HEIGHT], brightness[TILE_HEIGHT], cover[TILE_HEIGHT];
        bool shows = true;
        for (int turn = 0; shows && turn < LOOP_COUNT(VISIBLE + 1); turn++) {
            int plane = plane_in_turn(turn);
            if (unhidden && (plane == VISIBLE || (plane == COVER && hindmost))) {
                UNROLLED(row, TILE_HEIGHT) {
                    sums[row] = 1.0f;
                }
            } else if (one_surface && plane == SQRT_BRIGHTNESS) {
                UNROLLED(row, TILE_HEIGHT) {
                    sums[row] = sqrt(lane_max(brightness[row] * cover[row], 0.0f));
                }
            } else if (plane != VISIBLE || !hindmost) {
                global const float *centre = layers + plane * PLANE(layer) + offset_of(layer, x + APRON, top + APRON);
                int2 read = plane == VISIBLE ? rows_within_reach(aperture.reach) : around.rows;
                prefetch_next_tile(centre, STRIDE(layer), read, aperture.reach);
                sum_aperture(centre, STRIDE(layer), read, table, aperture, sums);
            }
            for (int row = 0; one_surface && row < LOOP_COUNT(TILE_HEIGHT); row++) {
                cover[row] = plane == COVER ? sums[row] : cover[row];
                brightness[row] = plane >= COVER ? (floatn)0.0f : brightness[row] + sums[row];
            }
            shows = composite_plane(&blending, plane, sums, GOES_UNDER(batch), picture, shape, x, top);
        }
    }
}
