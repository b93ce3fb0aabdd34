// Lays a tile of a blurred slice over the level's picture, or under it. Dividing by what is visible extends the slice
// beneath nearer things, so that a slope has no seams.

#include "lens/planes.cl"

// The factors for the slice and for the picture. The cover waits in `kept` until what is visible is known.
typedef struct {
    real own[TILE_HEIGHT], kept[TILE_HEIGHT];
} Overlay;

// The planes come in this order: the cover, what is visible, then the colours and the root.
INLINE int plane_in_turn(int turn) {
    return (COVER + turn) % (VISIBLE + 1);
}

// Returns false if the cover is 0: the marks go by whole tiles and ranges of radii, and promise more than is there.
INLINE bool lay_plane(Overlay *overlay, int plane, const real *sums, int under, global float *picture, Shape shape, int x,
                      int top) {
    if (plane == COVER) {
        real total = 0.0f;
        UNROLLED(row, TILE_HEIGHT) {
            overlay->kept[row] = sums[row];
            total += sums[row];
        }
        return any_lane(total != 0.0f);
    }
    UNROLLED(row, TILE_HEIGHT) {
        global float *at = picture + limited(plane, 0, COVER) * PLANE(shape) + offset_of(shape, x, top + row);
        will_need(at + LANES);
        real before = load_lanes(at), sum = sums[row];
        if (plane == VISIBLE) {
            real own = 1.0f / greatest(sum, 1e-12f);
            sum = overlay->kept[row];
            will_need(at + PLANE(shape) + LANES);
            store_lanes(at + PLANE(shape), load_lanes(at + PLANE(shape)) + sum);
            overlay->kept[row] = under ? (real)1.0f : saturated(1.0f - sum * own);
            overlay->own[row] = own * (under ? saturated(1.0f - before) : (real)1.0f);
        }
        store_lanes(at, sum * overlay->own[row] + before * overlay->kept[row]);
    }
    return true;
}

// The first and the last row that a tile reads, from its top.
INLINE int2 rows_within_reach(int reach) {
    return (int2)(-reach, reach + TILE_HEIGHT - 1);
}

// Of those, the ones in which the slice has samples. On a slope that is about half, and the rest is 0 in all planes but
// the last.
INLINE int2 rows_with_samples(global const ulong *present, Shape layer, int x, int top, int reach, int slice) {
    int2 all = rows_within_reach(reach), found = (int2)(all.y + 1, all.x - 1);
    int left = (x + APRON - reach) / TILE_WIDTH, right = (x + APRON + LANES - 1 + reach) / TILE_WIDTH;
    for (int row = (top + APRON + all.x) / TILE_HEIGHT; row <= (top + APRON + all.y) / TILE_HEIGHT; row++) {
        ulong marks = 0;
        for (int column = left; column <= right; column++) {
            marks |= present[row * tiles_across(layer) + column];
        }
        if (marks >> slice & 1) {
            int y = row * TILE_HEIGHT - APRON - top;
            found = (int2)(limited(y, all.x, found.x), limited(y + TILE_HEIGHT - 1, all.x, all.y));
        }
    }
    return found;
}

// What the next tile but one reads, and no earlier one has.
INLINE void will_need_beyond(global const float *centre, int stride, int2 rows, int reach) {
    for (int row = rows.x; NATIVE_CPU && LANES > 1 && row <= rows.y; row++) {
        will_need(centre + row * stride + 2 * LANES + reach - 1);
    }
}
