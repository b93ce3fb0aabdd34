// Dilation by brightest colour. Level n of `maxima` holds the greatest luma of 2^n taps along a row, `step` pixels apart,
// so each row of the shape takes two reads. The table is wider than the picture by `overhang` on either side.
// Of equally bright taps, the first in reading order wins.

#include "frame.cl"

// The host lists the spans in reading order, as floats: dx of the first tap, dy, level.
#define SPAN 3

kernel void list_lumas(Shape shape, SOURCE in, Shape table, int overhang, global float *maxima) {
    int x = own_x(), y = own_y();
    if (!outside(table, x, y)) {
        store_lanes(maxima + offset_of(table, x, y), luma(fetch(in, shape, x - overhang, y), 0.3f, 0.59f, 0.11f));
    }
}

kernel void double_spans(Shape shape, Shape table, int level, int step, global float *maxima) {
    int x = own_x(), y = own_y();
    if (!outside(table, x, y)) {
        global const float *halves = maxima + (level - 1) * PLANE(table);
        real second = fetch_plane(halves, table, x + (step << (level - 1)), y);
        store_lanes(maxima + level * PLANE(table) + offset_of(table, x, y),
                    greatest(load_lanes(halves + offset_of(table, x, y)), second));
    }
}

// Searches the spans from `range.x` up to `range.y`. `best` is two planes: the greatest luma so far, and its span.
kernel void search_spans(Shape shape, Shape table, int overhang, global const float *restrict maxima,
                         global const float *restrict spans, int2 range, global float *restrict best) {
    int x = own_x(), y = own_y(), at = offset_of(shape, x, y);
    if (outside(shape, x, y)) {
        return;
    }
    real brightest = range.x == 0 ? (real)(-INFINITY) : load_lanes(best + at);
    real winner = range.x == 0 ? (real)0.0f : load_lanes(best + PLANE(shape) + at);
    for (int i = range.x; i < range.y; i++) {
        global const float *span = spans + SPAN * i;
        int row = limited(y + (int)span[1], 0, HEIGHT(shape) - 1);
        real value = load_lanes(maxima + (int)span[2] * PLANE(table) + offset_of(table, x + overhang + (int)span[0], row));
        winner = value > brightest ? (real)i : winner;
        brightest = greatest(value, brightest);
    }
    store_lanes(best + at, brightest);
    store_lanes(best + PLANE(shape) + at, winner);
}

// Finds the brightest tap in the winning span by halving it, and takes its whole colour.
kernel void take_brightest(Shape shape, SOURCE in, Shape table, int overhang, global const float *maxima, int levels,
                           int step, global const float *spans, global const float *best, float2 thresholds, TARGET out) {
    int x = own_x(), y = own_y(), at = offset_of(shape, x, y);
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y);
    real brightest = load_lanes(best + at), share = smooth_ramp(thresholds.x, thresholds.y, brightest);
    if (any_lane(share > 0.0f)) {
        whole span = SPAN * to_whole(load_lanes(best + PLANE(shape) + at));
        whole column = min(x + lane_numbers(), WIDTH(shape) - 1) + overhang + to_whole(gather(spans, span));
        whole row = clamp(y + to_whole(gather(spans + 1, span)), 0, HEIGHT(shape) - 1);
        whole span_level = to_whole(gather(spans + 2, span));
        for (int level = levels - 2; level >= 0; level--) {
            real first_half = gather(maxima + level * PLANE(table) + MARGIN, row * STRIDE(table) + column);
            column += (span_level > level) & (first_half != brightest) ? step << level : 0;
        }
        Pixel found = straight(load_scattered(in, shape, clamp(column - overhang, 0, WIDTH(shape) - 1), row));
        real alpha = p.a;
        p = blend(p, premultiplied(rgba(found.r, found.g, found.b, alpha)), share);
        p.a = alpha;
    }
    store(out, shape, x, y, p);
}
