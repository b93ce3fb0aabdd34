// Blurs slices with optical vignetting, which gives cat's-eye bokeh; see vignetting.cl. This is a separate program, so
// that a lens without it need not compile it.

#include "lens/vignetting.cl"
#include "lens/composite_slice.cl"

// Whether the slice has any weight within reach. Tile marks are conservative, so a marked tile may have none. With one
// lane the test costs about as much as it saves, and is skipped.
INLINE bool has_cover(global const float *cover, int stride, int2 rows, int reach) {
    for (int row = rows.x; LANES > 1 && row <= rows.y; row++) {
        floatn total = load_lanes(cover + row * stride + reach);
        for (int column = -reach; column < reach; column += LANES) {
            total += load_lanes(cover + row * stride + column);
        }
        if (any_lane(total != 0.0f)) {
            return true;
        }
    }
    return LANES == 1;
}

// As blur_slices in lens/gather.cl. `axis` is the picture's centre in cells.
kernel void blur_slices(PlaneLayout shape, PlaneLayout layer, global const float *restrict layers, global const int *restrict table,
                        Batch batch, global const TileContent *restrict contents, global const ulong *restrict reached,
                        int skipped, global float *restrict picture, float2 axis) {
    int x = item_x(), top = item_y() * TILE_HEIGHT, level_top = BAND_TOP(batch) + top;
    if (outside(shape, x, top)) {
        return;
    }
    ulong marks = reached[tile_of(layer, x + APRON, level_top + APRON)];
    EACH_SLICE(batch, marks, index, layers, layer) {
        Aperture aperture = ((global const Aperture *)table)[index];
        global const float *centre = layers + offset_of(layer, x + APRON, top + APRON);
        int2 rows = surroundings_of(contents, layer, x, level_top, aperture.reach, index).rows;
        bool shows = has_cover(centre + COVER * PLANE(layer), STRIDE(layer), rows, aperture.reach);
        if (!shows) {
            continue;
        }
        Tile tile;
        tile.cells = 0;
        tile.skipped = skipped;
        tile.rows = rows;
        UNROLLED(cell, (WEIGHTS + 1) * TILE_HEIGHT) {
            tile.sums[cell / TILE_HEIGHT][cell % TILE_HEIGHT] = 0.0f;
        }
        EACH_PLANE(plane, &tile) {
            prefetch_next_tile(centre + plane * PLANE(layer), STRIDE(layer),
                             plane == VISIBLE ? rows_within_reach(aperture.reach) : rows, aperture.reach);
        }
        sum_vignetted(&tile, centre, layer, (global const Run *)(table + aperture.start), aperture.runs,
                      vignette_at(aperture, axis, x, level_top));
        Blend blending;
        floatn scales[TILE_HEIGHT], sums[TILE_HEIGHT];
        UNROLLED(row, TILE_HEIGHT) {
            floatn total = tile.sums[WEIGHTS][row];
            scales[row] = total == 1.0f ? 1.0f : 1.0f / lane_max(total, 1e-12f);
        }
        for (int turn = 0; shows && turn < LOOP_COUNT(VISIBLE + 1); turn++) {
            int plane = plane_in_turn(turn);
            if (!(skipped >> plane & 1)) {
                UNROLLED(row, TILE_HEIGHT) {
                    sums[row] = tile.sums[plane][row] * scales[row];
                }
                shows = composite_plane(&blending, plane, sums, GOES_UNDER(batch), picture, shape, x, top);
            }
        }
    }
}
