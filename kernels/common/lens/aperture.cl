// The weighted sum of a plane over an aperture, for TILE_HEIGHT rows at once. Nothing is ever subtracted, so a very
// bright pixel leaves no streak.

#include "frame.cl"

// An aperture is cut into upright bars of one weight, each with a cell of another weight at either end, and pairs of
// cells one above the other.
typedef struct {
    int dx, top, bottom;
    float weight, above, below;
} Bar;

typedef struct {
    int dx, dy;
    float upper, lower;
} Pair;

// A bar is at least TILE_HEIGHT - 1 long, so the rows share its middle, and each adds a few cells at the ends.
INLINE void add_bar(global const float *centre, ptrdiff_t stride, Bar bar, real *sums) {
    global const float *top = centre + bar.dx + bar.top * stride, *bottom = centre + bar.dx + bar.bottom * stride;
    // Two sums, as each addition has to wait for the one before.
    real run = 0.0f, other = 0.0f;
    global const float *at = top + (TILE_HEIGHT - 1) * stride;
    for (; at < bottom; at += 2 * stride) {
        run += load_lanes(at);
        other += load_lanes(at + stride);
    }
    run += at == bottom ? other + load_lanes(at) : other;
    other = 0.0f;
#pragma unroll
    for (int row = 0; row < TILE_HEIGHT; row++) {
        int up = TILE_HEIGHT - 1 - row;
        real above = load_lanes(top + (up - 1) * stride), below = load_lanes(bottom + (row + 1) * stride);
        sums[up] = sums[up] + bar.weight * run + bar.above * above;
        sums[row] = sums[row] + bar.weight * other + bar.below * below;
        run += above;
        other += below;
    }
}

INLINE void add_pairs(global const float *centre, ptrdiff_t stride, global const Pair *pairs, int count, real *sums) {
    for (int i = 0; i < count; i++) {
        Pair pair = pairs[i];
        global const float *at = centre + pair.dx + pair.dy * stride;
        real upper = load_lanes(at);
#pragma unroll
        for (int row = 0; row < TILE_HEIGHT; row++) {
            at += stride;
            real lower = load_lanes(at);
            sums[row] = sums[row] + pair.upper * upper + pair.lower * lower;
            upper = lower;
        }
    }
}

INLINE void sum_aperture(global const float *centre, int stride, global const Bar *bars, int bar_count, int pair_count,
                         real *sums) {
#pragma unroll
    for (int row = 0; row < TILE_HEIGHT; row++) {
        sums[row] = 0.0f;
    }
    for (int i = 0; i < bar_count; i++) {
        add_bar(centre, stride, bars[i], sums);
    }
    add_pairs(centre, stride, (global const Pair *)(bars + bar_count), pair_count, sums);
}
