// Cuts the samples into slices by their signed radius, and only in the tiles that each slice reaches.
//
// A slice is a float4 of radii in pixels: x is its nearer neighbour's, y its own, z its farther neighbour's, and w is
// where its overlap ends; see OVERLAP_WEIGHT. A sample belongs to the two slices around its radius, by a tent weight.
//
// A slice's layer has APRON extra cells on each side, so that the blur needs no test for the border. A tile is
// TILE_WIDTH by TILE_HEIGHT cells of the layer. Its marks are a bit mask, with one bit for each slice of the level.

#include "lens/border.cl"
#include "lens/tile_classes.cl"

// Exactly 0 and 1 at the ends.
INLINE floatn ramp(float from, float to, floatn radius) {
    return radius >= to ? (floatn)1.0f : saturated((radius - from) * (1.0f / (to - from)));
}

// On a slope just in front of the focus, the next nearer slice has a wider aperture than this one. It turns see-through
// where this slice does not reach, and the background would show as a line. To close that gap, samples with radii
// between slice.w and slice.x belong to this slice too, with up to this weight.
#define OVERLAP_WEIGHT 0.01f

INLINE floatn at_or_behind(float4 slice, floatn radius) {
    return lane_max(ramp(slice.x, slice.y, radius), slice.w < slice.x ? OVERLAP_WEIGHT * ramp(slice.w, slice.x, radius) : 0.0f);
}

INLINE floatn membership(float4 slice, floatn radius) {
    return at_or_behind(slice, radius) - ramp(slice.y, slice.z, radius);
}

// Marks the slices that have samples in TILE_HEIGHT rows of each work-item's lanes. With 16 lanes, that is a tile.
kernel void mark_tiles(PlaneLayout shape, PlaneLayout layer, global const float *restrict samples, global const float4 *restrict slices,
                       int count, global ulong *restrict present) {
    int left = item_x(), top = item_y() * TILE_HEIGHT;
    if (outside(layer, left, top)) {
        return;
    }
    ulong found = 0;
    // The radii of the front samples, and then of the back ones, are bounded by two ranges, split at their middle. With
    // one range, a tile on an outline would be marked for every slice between its two surfaces.
    for (int side = FRONT; side <= BACK; side += BACK) {
        floatn near = MAXFLOAT, far = -MAXFLOAT;
        float2 outer, inner;
        for (int stage = 0; stage < 2; stage++) {
            float middle = stage == 0 ? 0.0f : 0.5f * (outer.x + outer.y);
            for (int i = 0; i < LOOP_COUNT(TILE_HEIGHT); i++) {
                int x = left - APRON, y = top - APRON + i;
                intn exists = side == FRONT ? (intn)(-1) : fetch_share(samples, shape, x, y) > 0.0f;
                if (any_lane(exists)) {
                    floatn radius = fetch_radius(samples, side, shape, x, y);
                    near = exists & (stage == 0 ? exists : radius > middle) ? lane_min(near, radius) : near;
                    far = exists & (stage == 0 ? exists : radius <= middle) ? lane_max(far, radius) : far;
                }
            }
            inner = (float2)(-reduce_max(-near), reduce_max(far));
            outer = stage == 0 ? inner : outer;
            if (outer.y - outer.x < 1.0f) {
                break;
            }
            near = MAXFLOAT;
            far = -MAXFLOAT;
        }
        bool has_samples = outer.x <= outer.y;
        found |= has_samples && (side == BACK || outer.x != 0.0f || outer.y != 0.0f) ? NOT_ALL_SHARP : 0;
        for (int i = 0; i < count && has_samples; i++) {
            float4 slice = slices[i];
            bool holds = (outer.x < slice.z && inner.y > slice.w) || (inner.x < slice.z && outer.y > slice.w);
            found |= (ulong)holds << i;
        }
    }
    present[(item_y() * WIDTH(layer) + left) / LANES] = found;
}

// With one lane, mark_tiles marks each column of a tile separately. This joins the columns' marks.
kernel void join_marks(PlaneLayout shape, int count, global const ulong *restrict columns, global ulong *restrict present) {
    int tile = get_global_id(0);
    if (tile < count) {
        ulong found = 0;
        for (int column = 0; column < TILE_WIDTH; column++) {
            found |= columns[tile * TILE_WIDTH + column];
        }
        present[tile] = found;
    }
}

// Spreads each slice's marks as far as its aperture reaches. `reaching[n]` marks the slices that reach more than n *
// TILE_HEIGHT cells. Only tiles that touch `part` get marks; it is x, y, width and height in cells.
kernel void dilate_tile_marks(PlaneLayout shape, PlaneLayout layer, global const ulong *restrict marks, global const ulong *restrict reaching,
                         int4 part, global ulong *restrict spread) {
    int column = get_global_id(0), row = get_global_id(1);
    int columns = tiles_across(layer), rows = (HEIGHT(layer) + TILE_HEIGHT - 1) / TILE_HEIGHT;
    if (column >= columns || row >= rows) {
        return;
    }
    if (!touches(part, column, row)) {
        spread[row * columns + column] = 0;
        return;
    }
    ulong found = marks[row * columns + column];
    for (int y = max(row - APRON / TILE_HEIGHT, 0); y <= min(row + APRON / TILE_HEIGHT, rows - 1); y++) {
        for (int x = max(column - APRON / TILE_WIDTH, 0); x <= min(column + APRON / TILE_WIDTH, columns - 1); x++) {
            int gap = max(max((int)abs(y - row) - 1, ((int)abs(x - column) - 1) * (TILE_WIDTH / TILE_HEIGHT)), 0);
            found |= marks[y * columns + x] & reaching[gap];
        }
    }
    spread[row * columns + column] = found;
}

// Fills TILE_HEIGHT rows of a layer.
INLINE void cut_tile(PlaneLayout shape, PlaneLayout layer, global const float *samples, float4 slice, bool has_samples, int x, int top,
                     global float *planes) {
    bool on_border = x < APRON || top < APRON || x + LANES > APRON + WIDTH(shape) || top + TILE_HEIGHT > APRON + HEIGHT(shape);
    for (int y = top; y < top + LOOP_COUNT(TILE_HEIGHT); y++) {
        global const float *ahead = samples + offset_of(shape, x - APRON + 2 * LANES, y - APRON);
        prefetch_line(ahead + SHARE * PLANE(shape));
        for (int plane = has_samples ? 0 : CHANNELS; NATIVE_CPU && plane <= CHANNELS; plane++) {
            prefetch_line(ahead + plane * PLANE(shape));
        }
        Pixel colour = transparent_pixel();
        floatn share = fetch_share(samples, shape, x - APRON, y - APRON), root = 0.0f, cover = 0.0f, visible = 0.0f;
        int sides = any_lane(share > 0.0f) ? BACK : FRONT;
        for (int side = FRONT; side <= sides; side += BACK) {
            floatn weight = side == FRONT ? 1.0f - share : share;
            floatn radius = fetch_radius(samples, side, shape, x - APRON, y - APRON);
            visible += weight * at_or_behind(slice, radius);
            if (has_samples) {
                weight *= membership(slice, radius);
                Pixel own = fetch_colour(samples + side * PLANE(shape), shape, x - APRON, y - APRON);
                if (on_border) {
                    own = limited_outside(own, radius, samples, shape, x - APRON, y - APRON);
                }
                colour = choose(weight > 0.0f, add_weighted(colour, own, weight), colour);
                root += weight > 0.0f ? weight * sqrt(brightness_of(own)) : (floatn)0.0f;
                cover += weight;
            }
        }
        UNROLLED(plane, VISIBLE + 1) {
            prefetch_line(planes + plane * PLANE(layer) + offset_of(layer, x + 2 * LANES, y));
        }
        store_colour(planes, layer, x, y, colour);
        store_lanes(planes + SQRT_BRIGHTNESS * PLANE(layer) + offset_of(layer, x, y), root);
        store_lanes(planes + COVER * PLANE(layer) + offset_of(layer, x, y), cover);
        store_lanes(planes + VISIBLE * PLANE(layer) + offset_of(layer, x, y), visible);
    }
}

kernel void cut_slices(PlaneLayout shape, PlaneLayout layer, global const float *restrict samples, global const float4 *restrict slices,
                       Batch batch, global const ulong *restrict present, global const ulong *restrict needed,
                       global float *restrict layers) {
    int x = item_x(), top = item_y() * TILE_HEIGHT;
    if (outside(layer, x, top)) {
        return;
    }
    ulong marks = needed[tile_of(layer, x, top)];
    EACH_SLICE(batch, marks, index, layers, layer) {
        cut_tile(shape, layer, samples, slices[index], present[tile_of(layer, x, top)] >> index & 1, x, top, layers);
    }
}
