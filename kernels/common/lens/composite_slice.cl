// Composites one tile of a blurred slice over the level's picture, or under it.
//
// Nearer things hide part of a slice, so its blurred cover falls off beside them. The slice is therefore divided by its
// blurred VISIBLE plane, as in normalised convolution. That extends it beneath the nearer things, and a slope shows no
// seams between its slices.

#include "lens/planes.cl"

// Radii that span no more than this share of a slice's radius belong to one surface, which hides nothing. The limit in
// finish_picture then has nothing to do, so SQRT_BRIGHTNESS is not blurred, but taken from the blurred colours.
#define ONE_SURFACE 0.15f

// The blend factors of each row: result = own * slice + kept * picture. Until the VISIBLE plane has been blurred,
// `kept` holds the blurred cover.
typedef struct {
    floatn own[TILE_HEIGHT], kept[TILE_HEIGHT];
} Blend;

// The planes are blurred in this order: COVER and VISIBLE, which give the blend factors, then the colours and
// SQRT_BRIGHTNESS.
INLINE int plane_in_turn(int turn) {
    return (COVER + turn) % (VISIBLE + 1);
}

// Composites one blurred plane. Returns false if the cover is 0 in the whole tile, so that the other planes can be
// skipped. That happens because tile marks are conservative.
INLINE bool composite_plane(Blend *blending, int plane, const floatn *sums, int under, global float *picture, PlaneLayout shape, int x,
                      int top) {
    if (plane == COVER) {
        floatn total = 0.0f;
        UNROLLED(row, TILE_HEIGHT) {
            blending->kept[row] = sums[row];
            total += sums[row];
        }
        return any_lane(total != 0.0f);
    }
    UNROLLED(row, TILE_HEIGHT) {
        global float *at = picture + clamp_index(plane, 0, COVER) * PLANE(shape) + offset_of(shape, x, top + row);
        prefetch_line(at + LANES);
        floatn before = load_lanes(at), sum = sums[row];
        if (plane == VISIBLE) {
            floatn own = 1.0f / lane_max(sum, 1e-12f);
            sum = blending->kept[row];
            prefetch_line(at + PLANE(shape) + LANES);
            store_lanes(at + PLANE(shape), load_lanes(at + PLANE(shape)) + sum);
            blending->kept[row] = under ? (floatn)1.0f : saturated(1.0f - sum * own);
            blending->own[row] = own * (under ? saturated(1.0f - before) : (floatn)1.0f);
        }
        store_lanes(at, sum * blending->own[row] + before * blending->kept[row]);
    }
    return true;
}

// The first and the last row that a tile reads, from its top.
INLINE int2 rows_within_reach(int reach) {
    return (int2)(-reach, reach + TILE_HEIGHT - 1);
}

// What lies within a slice's reach of a tile. `rows` is the part of rows_within_reach in which the slice has samples.
// On a slope that is about half, and in the other rows every plane but VISIBLE is 0. The radii are of all samples.
typedef struct {
    int2 rows;
    float nearest, farthest;
} Surroundings;

INLINE Surroundings surroundings_of(global const TileContent *contents, PlaneLayout layer, int x, int top, int reach, int slice) {
    int2 all = rows_within_reach(reach);
    Surroundings found = {(int2)(all.y + 1, all.x - 1), MAXFLOAT, -MAXFLOAT};
    int left = (x + APRON - reach) / TILE_WIDTH, right = (x + APRON + LANES - 1 + reach) / TILE_WIDTH;
    for (int row = (top + APRON + all.x) / TILE_HEIGHT; row <= (top + APRON + all.y) / TILE_HEIGHT; row++) {
        ulong marks = 0;
        for (int column = left; column <= right; column++) {
            TileContent tile = contents[row * tiles_across(layer) + column];
            marks |= tile.marks;
            found.nearest = tile.nearest < found.nearest ? tile.nearest : found.nearest;
            found.farthest = tile.farthest > found.farthest ? tile.farthest : found.farthest;
        }
        if (marks >> slice & 1) {
            int y = row * TILE_HEIGHT - APRON - top;
            found.rows = (int2)(clamp_index(y, all.x, found.rows.x), clamp_index(y + TILE_HEIGHT - 1, all.x, all.y));
        }
    }
    return found;
}

// Prefetches the cache lines that the tile two to the right will be the first to read.
INLINE void prefetch_next_tile(global const float *centre, int stride, int2 rows, int reach) {
    for (int row = rows.x; NATIVE_CPU && LANES > 1 && row <= rows.y; row++) {
        prefetch_line(centre + row * stride + 2 * LANES + reach - 1);
    }
}
