// Cuts the samples into slices by their signed radius, and only in the tiles that each slice reaches.
//
// A slice is a float4 of radii in pixels: x is its nearer neighbour's, y its own, z its farther neighbour's, and w is
// where its overlap ends; see OVERLAP_WEIGHT. A sample belongs to the two slices around its radius, by a tent weight.
//
// A slice's layer has APRON extra cells on each side, so that the blur needs no test for the border.

#include "lens/border.cl"
#include "lens/tile_marks.cl"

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

// Fills TILE_HEIGHT rows of a layer. `top` is counted in the whole level, and the layer starts at its row `band_top`.
INLINE void cut_tile(PlaneLayout shape, PlaneLayout layer, global const float *samples, float4 slice, bool has_samples, int x, int top,
                     int band_top, global float *planes) {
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
        global float *at = planes + offset_of(layer, x, y - band_top);
        UNROLLED(plane, VISIBLE + 1) {
            prefetch_line(at + plane * PLANE(layer) + 2 * LANES);
        }
        store_colour(planes, layer, x, y - band_top, colour);
        store_lanes(at + SQRT_BRIGHTNESS * PLANE(layer), root);
        store_lanes(at + COVER * PLANE(layer), cover);
        store_lanes(at + VISIBLE * PLANE(layer), visible);
    }
}

// The launch leaves out `unread_rows` rows of tiles at the top of the layer, and at its bottom, where no aperture reads.
kernel void cut_slices(PlaneLayout shape, PlaneLayout layer, global const float *restrict samples, global const float4 *restrict slices,
                       Batch batch, int unread_rows, global const TileContent *restrict contents, global const ulong *restrict needed,
                       global float *restrict layers) {
    int x = item_x(), top = BAND_TOP(batch) + (unread_rows + item_y()) * TILE_HEIGHT;
    if (outside(layer, x, top - BAND_TOP(batch))) {
        return;
    }
    ulong marks = needed[tile_of(layer, x, top)];
    // Unrolled by LLVM 15, it spills registers on AMD's GPUs.
#pragma nounroll
    EACH_SLICE(batch, marks, index, layers, layer) {
        bool has_samples = contents[tile_of(layer, x, top)].marks >> index & 1;
        cut_tile(shape, layer, samples, slices[index], has_samples, x, top, BAND_TOP(batch), layers);
    }
}
