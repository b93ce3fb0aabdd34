// Dilation by brightest colour. Level n of `maxima` holds the greatest luma of 2^n taps along a row, `step` pixels
// apart, so each row of the shape takes a few reads. The table is wider than the picture by `overhang` on either side.
// Of equally bright taps, the first in reading order wins.

#include "frame.cl"

// Indices are stored as bit patterns in a plane of floats. Flipping this bit keeps a small one from being a denormal
// number, which a device may flush to 0.
#define AS_FLOAT 0x40000000

// The host lists the spans in reading order.
typedef struct {
    int dx, dy, level;
} Span;

kernel void list_lumas(PlaneLayout shape, SOURCE in, PlaneLayout table, int overhang, global float *maxima) {
    int x = item_x(), y = item_y();
    if (!outside(table, x, y)) {
        store_lanes(maxima + offset_of(table, x, y), luma(fetch(in, shape, x - overhang, y), 0.3f, 0.59f, 0.11f));
    }
}

kernel void double_spans(PlaneLayout shape, PlaneLayout table, int level, int step, global float *maxima) {
    int x = item_x(), y = item_y();
    if (!outside(table, x, y)) {
        global const float *halves = maxima + (level - 1) * PLANE(table);
        floatn second = fetch_plane(halves, table, x + (step << (level - 1)), y);
        store_lanes(maxima + level * PLANE(table) + offset_of(table, x, y),
                    lane_max(load_lanes(halves + offset_of(table, x, y)), second));
    }
}

// Searches the spans from `range.x` up to `range.y`, for ROWS rows. `best` is two planes: the greatest luma so far, and
// where in `maxima` its span would be for the first lane.
kernel void search_spans(PlaneLayout shape, PlaneLayout table, int overhang, global const float *restrict maxima,
                         global const Span *restrict spans, int2 range, global float *restrict best) {
    int x = item_x(), top = item_y() * ROWS;
    if (outside(shape, x, top)) {
        return;
    }
    best += offset_of(shape, x, top);
    floatn brightest[ROWS];
    intn winner[ROWS];
    UNROLLED(row, ROWS) {
        brightest[row] = range.x == 0 ? (floatn)(-INFINITY) : load_lanes(best + row * STRIDE(shape));
        winner[row] = range.x == 0 ? (intn)0 : as_intn(load_lanes(best + row * STRIDE(shape) + PLANE(shape)));
    }
    for (int i = range.x; i < range.y; i++) {
        Span span = spans[i];
        int column = span.level * PLANE(table) + offset_of(table, x + overhang + span.dx, 0);
        UNROLLED(row, ROWS) {
            int entry = column + clamp_index(top + row + span.dy, 0, HEIGHT(shape) - 1) * STRIDE(table);
            floatn value = load_lanes(maxima + entry);
            prefetch_line(maxima + entry + 2 * LANES);
            winner[row] = value > brightest[row] ? (intn)(entry ^ AS_FLOAT) : winner[row];
            brightest[row] = lane_max(value, brightest[row]);
        }
    }
    UNROLLED(row, ROWS) {
        store_lanes(best + row * STRIDE(shape), brightest[row]);
        store_lanes(best + row * STRIDE(shape) + PLANE(shape), as_floatn(winner[row]));
    }
}

// Finds the brightest tap in the winning span by halving it, and takes its whole colour.
kernel void take_brightest(PlaneLayout shape, SOURCE in, PlaneLayout table, int overhang, global const float *restrict maxima,
                           int levels, int step, global const float *restrict best, float2 thresholds, TARGET out) {
    int x = item_x(), y = item_y(), at = offset_of(shape, x, y);
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y);
    floatn brightest = load_lanes(best + at), share = smooth_ramp(thresholds.x, thresholds.y, brightest);
    if (any_lane(share > 0.0f)) {
        intn entry = as_intn(load_lanes(best + PLANE(shape) + at)) ^ AS_FLOAT;
        entry += x + lane_numbers() < WIDTH(shape) ? lane_numbers() : 0;
        for (int level = levels - 1; level > 0; level--) {
            intn splits = entry >= level * PLANE(table);
            entry -= splits ? PLANE(table) : 0;
            entry += splits & (gather(maxima, entry) != brightest) ? step << (level - 1) : 0;
        }
        // A CPU has no vector division of ints, and that of floats may be off by one.
        intn row = to_intn(to_floatn(entry) * (1.0f / STRIDE(table))) - 1;
        UNROLLED(again, 2) {
            // By the sign bit: Oclgrind turns a true lane into 255, not 1.
            row -= ((row + 1) * STRIDE(table) - 1 - entry) >> 31;
        }
        intn column = entry - row * STRIDE(table) - MARGIN - overhang;
        column = column < 0 ? 0 : column >= WIDTH(shape) ? WIDTH(shape) - 1 : column;
        Pixel found = unpremultiplied(load_scattered(in, shape, column, row));
        floatn alpha = p.a;
        p = blend(p, premultiplied(rgba(found.r, found.g, found.b, alpha)), share);
        p.a = alpha;
    }
    store(out, shape, x, y, p);
}
