// A hexagon as three rhombi, spanned by three lines from its centre (White and Barré-Brisebois, 2011):
//
//     pass 1, two outputs:  A = line(in, e0)    B = A + line(in, e1)
//     pass 2:               out = (line(A, e1) + line(B, e2)) / 3
//
// MASKED says whether the radius varies. If it does not, `radii` is not read. A work-item computes ROWS rows.

#include "frame.cl"

typedef global const int *Line;

typedef struct {
    PlaneLayout shape;
    int x, y;
} Place;

INLINE Place own_place(PlaneLayout shape) {
    Place place = {shape, item_x(), item_y() * ROWS};
    return place;
}

// The unsigned radius; 0 in the lanes past the right edge, which must not lengthen the loops.
INLINE floatn radius_at(global const float *radii, Place at) {
    floatn radius = lane_abs(load_lanes(radii + offset_of(at.shape, at.x, at.y)));
    return at.x + lane_numbers() < WIDTH(at.shape) ? radius : 0.0f;
}

#if MASKED

// A line's taps are sorted by distance from the centre, and end with a sentinel beyond any radius. `begun` is a tap's
// coverage by the line's soft start, from 0 to 1. The tap starts to count when the radius exceeds `from`, in pixels.
typedef struct {
    int dx, dy;
    float weight, begun, from;
} Tap;

// Each tap is weighted by its own radius, which keeps a sharp subject out of the blur around it. `clear` says that all
// taps lie inside the picture.
INLINE void sum_line(SOURCE in, global const float *radii, Place at, Line line, bool clear, Pixel *mean) {
    floatn radius = radius_at(radii, at);
    float longest = reduce_max(radius);
    Pixel centre = load(in, at.shape, at.x, at.y);
    // A line under a pixel long is topped up with the centre, so that the blur fades in from radius 0.
    floatn total = lane_max(1.0f - radius, 0.0f) * radius, unreached = 1.0f - radius * (1.0f / SOFTNESS);
    Pixel sum = times(centre, total);
    for (global const Tap *tap = (global const Tap *)line; tap->from < longest; tap++) {
        int x = at.x + tap->dx, y = at.y + tap->dy;
        floatn own = clear ? load_lanes(radii + offset_of(at.shape, x, y)) : fetch_plane(radii, at.shape, x, y);
        floatn covered = lane_max(tap->begun - lane_max(tap->from * (1.0f / SOFTNESS) + unreached, 0.0f), 0.0f);
        floatn weight = tap->weight * covered * lane_abs(own);
        sum = add_weighted(sum, clear ? load(in, at.shape, x, y) : fetch(in, at.shape, x, y), weight);
        total += weight;
    }
    *mean = choose((total > 1e-12f) & (radius > 0.0f), times(sum, 1.0f / total), centre);
}

#else

// A line's table holds two counts, then that many long runs and that many triples. Both kinds go down a column, and all
// weights add up to 1. Only an upright line has a long run, and only one. That is at least ROWS taps of one weight in
// the pixel's own column. `above` and `below` are the weights of the two taps past each of its ends, from the inside
// out. The columns to its left and right have the same weights, times `side`.
typedef struct {
    int top, bottom;
    float side, weight, above[2], below[2];
} TapRun;

typedef struct {
    int dx, dy;
    float weights[3];
} Triple;

#include "line.cl"

#endif

// A line's table starts with the box around its taps: left, top, right, bottom. Where that lies inside the picture, a
// CPU is saved the test for each tap.
INLINE void along(SOURCE in, global const float *radii, Place at, Line line, Pixel *mean) {
    if (NATIVE_CPU && LANES > 1 && at.x + line[0] >= 0 && at.y + line[1] >= 0 && at.x + line[2] + LANES <= WIDTH(at.shape)
        && at.y + line[3] + ROWS <= HEIGHT(at.shape)) {
        sum_line(in, radii, at, line + 4, true, mean);
    } else {
        sum_line(in, radii, at, line + 4, false, mean);
    }
}

#define EACH_ROW(row, at) UNROLLED(row, ROWS) if (at.y + row < HEIGHT(at.shape))

// A line's lowest rows are the ones that no earlier work-item has brought into the cache.
#define WILL_NEED(frame, at, lowest) \
    UNROLLED(row, ROWS) { prefetch_pixel(frame, at.shape, at.x + 4 * LANES, at.y + (lowest) + row); }

// Two lines that cross show a light of one pixel as a fine moiré. This 1-2-1 filter beforehand takes it from 15 % to
// 1.5 %. It fades out below a radius of 12, where the softness would show and the moiré does not. Without a mask,
// the host runs the same filter as a line.
kernel void soften(PlaneLayout shape, SOURCE in, global const float *radii, TARGET out) {
    Place at = {shape, item_x(), item_y()};
    if (outside(shape, at.x, at.y)) {
        return;
    }
    floatn radius = radius_at(radii, at), side = 0.25f * saturated((radius - 4.0f) / 8.0f), total = 0.0f;
    Pixel sum = transparent_pixel();
    UNROLLED(i, 9) {
        int x = at.x + i % 3 - 1, y = at.y + i / 3 - 1;
        floatn weight = (i % 3 == 1 ? 1.0f - 2.0f * side : side) * (i / 3 == 1 ? 1.0f - 2.0f * side : side);
        weight *= lane_abs(fetch_plane(radii, shape, x, y));
        sum = add_weighted(sum, fetch(in, shape, x, y), weight);
        total += weight;
    }
    store(out, shape, at.x, at.y, choose(side > 0.0f, times(sum, 1.0f / total), load(in, shape, at.x, at.y)));
}

kernel void both_targets(PlaneLayout shape, SOURCE in, global const float *radii, Line e0, Line e1, TARGET a,
                         TARGET b) {
    Place at = own_place(shape);
    if (!outside(shape, at.x, at.y)) {
        Pixel first[ROWS], second[ROWS];
        WILL_NEED(in, at, max(e0[3], e1[3]))
        WILL_NEED(a, at, 0)
        WILL_NEED(b, at, 0)
        along(in, radii, at, e0, first);
        along(in, radii, at, e1, second);
        EACH_ROW(row, at) {
            store(a, shape, at.x, at.y + row, first[row]);
            store(b, shape, at.x, at.y + row, plus(first[row], second[row]));
        }
    }
}

// The three-pass form: A alone, and then B as A plus a line.
kernel void one_target(PlaneLayout shape, SOURCE in, global const float *radii, Line line, int adds, SOURCE a,
                       TARGET out) {
    Place at = own_place(shape);
    if (!outside(shape, at.x, at.y)) {
        Pixel mean[ROWS];
        WILL_NEED(in, at, line[3])
        WILL_NEED(out, at, 0)
        along(in, radii, at, line, mean);
        EACH_ROW(row, at) {
            store(out, shape, at.x, at.y + row, adds ? plus(load(a, shape, at.x, at.y + row), mean[row]) : mean[row]);
        }
    }
}

kernel void join_rhombi(PlaneLayout shape, SOURCE a, SOURCE b, global const float *radii, Line e1, Line e2,
                        TARGET out) {
    Place at = own_place(shape);
    if (!outside(shape, at.x, at.y)) {
        Pixel one[ROWS], two[ROWS];
        WILL_NEED(a, at, e1[3])
        WILL_NEED(b, at, e2[3])
        WILL_NEED(out, at, 0)
        along(a, radii, at, e1, one);
        along(b, radii, at, e2, two);
        EACH_ROW(row, at) {
            // A sharp pixel is kept bit for bit, which a third of three copies is not.
            Pixel mean = times(plus(one[row], two[row]), 1.0f / 3.0f);
            store(out, shape, at.x, at.y + row, MASKED ? choose(radius_at(radii, at) > 0.0f, mean, one[row]) : mean);
        }
    }
}

// B holds two lines; this is for looking at it.
kernel void halve(PlaneLayout shape, SOURCE in, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        store(out, shape, x, y, times(load(in, shape, x, y), 0.5f));
    }
}
