// A hexagon as three rhombi, spanned by three lines from its centre (White and Barré-Brisebois, 2011):
//
//     pass 1, two outputs:  A = line(in, e0)    B = A + line(in, e1)
//     pass 2:               out = (line(A, e1) + line(B, e2)) / 3
//
// MASKED says whether the radius varies. If it does not, `radii` is not read. A work-item computes ROWS rows.

#include "frame.cl"

typedef global const int *Line;

// What the kernels know of their place. `widest` is the largest radius; no tap is more than 4 pixels past it.
typedef struct {
    Shape shape;
    int x, y;
    float widest;
} Place;

INLINE Place own_place(Shape shape, float widest) {
    Place place = {shape, own_x(), own_y() * ROWS, widest};
    return place;
}

// Whether every tap falls inside the picture, which saves a CPU the test for each.
INLINE bool clear_of_borders(Place at) {
    int reach = (int)at.widest + 5;
    return LANES > 1 && at.x >= reach && at.x + LANES + reach <= WIDTH(at.shape) && at.y >= reach
        && at.y + ROWS + reach <= HEIGHT(at.shape);
}

// The unsigned radius; 0 in the lanes past the right edge, which must not lengthen the loops.
INLINE real radius_at(global const float *radii, Place at) {
    real radius = MASKED ? magnitude(load_lanes(radii + offset_of(at.shape, at.x, at.y))) : (real)at.widest;
    return at.x + lane_numbers() < WIDTH(at.shape) ? radius : 0.0f;
}

#if MASKED

// A line is its pixels in order from the centre, and ends with one beyond any radius. `begun` is how far a pixel is
// past the line's soft start, and the line's soft end reaches it at a radius of `from`.
typedef struct {
    int dx, dy;
    float weight, begun, from;
} Tap;

// Each pixel counts by its own radius, which keeps a sharp subject out of the blur around it.
INLINE void sum_line(SOURCE in, global const float *radii, Place at, Line line, bool clear, Pixel *mean) {
    real radius = radius_at(radii, at);
    float longest = greatest_lane(radius);
    Pixel centre = load(in, at.shape, at.x, at.y);
    // A line under a pixel long is topped up with the centre, so that the blur fades in from radius 0.
    real total = greatest(1.0f - radius, 0.0f) * radius, unreached = 1.0f - radius * (1.0f / SOFTNESS);
    Pixel sum = times(centre, total);
    for (global const Tap *tap = (global const Tap *)line; tap->from < longest; tap++) {
        int x = at.x + tap->dx, y = at.y + tap->dy;
        real own = clear ? load_lanes(radii + offset_of(at.shape, x, y)) : fetch_plane(radii, at.shape, x, y);
        real covered = greatest(tap->begun - greatest(tap->from * (1.0f / SOFTNESS) + unreached, 0.0f), 0.0f);
        real weight = tap->weight * covered * magnitude(own);
        sum = weigh_in(sum, clear ? load(in, at.shape, x, y) : fetch(in, at.shape, x, y), weight);
        total += weight;
    }
    *mean = choose((total > 1e-12f) & (radius > 0.0f), times(sum, 1.0f / total), centre);
}

#else

// A line is a count, and so many runs of three normalised taps down a column.
typedef struct {
    int dx, dy;
    float weights[3];
} Triple;

// Each pixel that is read serves up to three rows.
INLINE void sum_line(SOURCE in, global const float *radii, Place at, Line line, bool clear, Pixel *mean) {
    UNROLLED(row, ROWS) {
        mean[row] = nothing();
    }
    global const Triple *run = (global const Triple *)(line + 1), *end = run + *line;
    for (; run < end; run++) {
        UNROLLED(i, ROWS + 2) {
            int x = at.x + run->dx, y = at.y + run->dy + i;
            Pixel p = clear ? load(in, at.shape, x, y) : fetch(in, at.shape, x, y);
#pragma unroll
            for (int tap = 0; tap < 3; tap++) {
                if (i - tap >= 0 && i - tap < ROWS) {
                    mean[i - tap] = weigh_in(mean[i - tap], p, run->weights[tap]);
                }
            }
        }
    }
}

#endif

INLINE void along(SOURCE in, global const float *radii, Place at, Line line, Pixel *mean) {
    if (NATIVE_CPU && clear_of_borders(at)) {
        sum_line(in, radii, at, line, true, mean);
    } else {
        sum_line(in, radii, at, line, false, mean);
    }
}

#define EACH_ROW(row, at) UNROLLED(row, ROWS) if (at.y + row < HEIGHT(at.shape))

// Two lines that cross show a light of one pixel as a fine moiré. This 1-2-1 filter beforehand takes it from 15 % to
// 1.5 %. It fades out below a radius of 12, where the softness would show and the moiré does not.
kernel void soften(Shape shape, float widest, SOURCE in, global const float *radii, TARGET out) {
    Place at = {shape, own_x(), own_y(), widest};
    if (outside(shape, at.x, at.y)) {
        return;
    }
    real radius = radius_at(radii, at), side = 0.25f * saturated((radius - 4.0f) / 8.0f), total = 0.0f;
    Pixel sum = nothing();
    UNROLLED(i, 9) {
        int x = at.x + i % 3 - 1, y = at.y + i / 3 - 1;
        real weight = (i % 3 == 1 ? 1.0f - 2.0f * side : side) * (i / 3 == 1 ? 1.0f - 2.0f * side : side);
        weight *= MASKED ? magnitude(fetch_plane(radii, shape, x, y)) : (real)1.0f;
        sum = weigh_in(sum, fetch(in, shape, x, y), weight);
        total += weight;
    }
    store(out, shape, at.x, at.y, choose(side > 0.0f, times(sum, 1.0f / total), load(in, shape, at.x, at.y)));
}

kernel void both_targets(Shape shape, float widest, SOURCE in, global const float *radii, Line e0, Line e1, TARGET a,
                         TARGET b) {
    Place at = own_place(shape, widest);
    if (!outside(shape, at.x, at.y)) {
        Pixel first[ROWS], second[ROWS];
        along(in, radii, at, e0, first);
        along(in, radii, at, e1, second);
        EACH_ROW(row, at) {
            store(a, shape, at.x, at.y + row, first[row]);
            store(b, shape, at.x, at.y + row, plus(first[row], second[row]));
        }
    }
}

// The three-pass form: A alone, and then B as A plus a line.
kernel void one_target(Shape shape, float widest, SOURCE in, global const float *radii, Line line, int adds, SOURCE a,
                       TARGET out) {
    Place at = own_place(shape, widest);
    if (!outside(shape, at.x, at.y)) {
        Pixel mean[ROWS];
        along(in, radii, at, line, mean);
        EACH_ROW(row, at) {
            store(out, shape, at.x, at.y + row, adds ? plus(load(a, shape, at.x, at.y + row), mean[row]) : mean[row]);
        }
    }
}

kernel void join_rhombi(Shape shape, float widest, SOURCE a, SOURCE b, global const float *radii, Line e1, Line e2,
                        TARGET out) {
    Place at = own_place(shape, widest);
    if (!outside(shape, at.x, at.y)) {
        Pixel one[ROWS], two[ROWS];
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
kernel void halve(Shape shape, SOURCE in, TARGET out) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        store(out, shape, x, y, times(load(in, shape, x, y), 0.5f));
    }
}
