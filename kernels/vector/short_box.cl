// A box of at most HALO - 1 pixels' reach in both directions at once, on one plane. The sums down the columns stay in
// the first-level cache. A work-item computes ROWS rows of STRIP pixels; the box is at least ROWS - 1 long. Nothing is
// ever subtracted.

#include "frame.cl"

#define RUNS ((STRIP + 2 * HALO) / LANES)

INLINE floatn tap_at(SOURCE in, PlaneLayout shape, int x, int top, int down, bool clear) {
    return (clear ? load_below(in, shape, x, top, down) : fetch(in, shape, x, top + down)).r;
}

// The rows share the box's middle, and each adds a few pixels at its ends.
INLINE void sum_column(SOURCE in, PlaneLayout shape, int x, int top, int reach, float fraction, bool clear, floatn *column) {
    floatn upwards = 0.0f, downwards = 0.0f;
    for (int down = ROWS - 1 - reach; down < reach; down += 2) {
        upwards += tap_at(in, shape, x, top, down, clear);
        downwards += tap_at(in, shape, x, top, down + 1, clear);
    }
    upwards += downwards;
    UNROLLED(step, ROWS) {
        floatn above = tap_at(in, shape, x, top, ROWS - 2 - step - reach, clear);
        column[(ROWS - 1 - step) * RUNS] = upwards + fraction * above;
        upwards += above;
    }
    downwards = 0.0f;
    UNROLLED(row, ROWS) {
        floatn below = tap_at(in, shape, x, top, row + reach + 1, clear);
        column[row * RUNS] += downwards + fraction * below;
        downwards += below;
    }
}

// The box spans `reach` pixels either way, and `fraction` of one more. ROWS is even, so its middle is an even count.
kernel void box_both(PlaneLayout shape, SOURCE in, int reach, float fraction, TARGET out) {
    int left = get_global_id(0) * STRIP, top = item_y() * ROWS, right = min(left + STRIP, WIDTH(shape));
    if (outside(shape, left, top)) {
        return;
    }
    // `columns` has one spare vector. The last sums of four read it, but are never used.
    floatn columns[ROWS * RUNS + 1], fours[RUNS];
    int halo = (reach + LANES) / LANES * LANES, first = (HALO - halo) / LANES, end = first;
    for (int x = left - halo; x < right + halo; x += LANES, end++) {
        if (x >= 0 && x + LANES <= WIDTH(shape) && top > reach && top + ROWS + reach < HEIGHT(shape)) {
            sum_column(in, shape, x, top, reach, fraction, true, columns + end);
        } else {
            sum_column(in, shape, x, top, reach, fraction, false, columns + end);
        }
        UNROLLED(row, ROWS) {
            prefetch_pixel(in, shape, x + 4 * LANES, top + reach + 1 + row);
        }
    }
    float side = 2 * reach + 1 + 2.0f * fraction, scale = 1.0f / (side * side);
    for (int row = 0; row < ROWS && top + row < HEIGHT(shape); row++) {
        const float *sums = (const float *)(columns + row * RUNS);
        for (int run = first; run < end; run++) {
            fours[run] = (columns[row * RUNS + run] + vload16(run, sums + 1)) + (vload16(run, sums + 2) + vload16(run, sums + 3));
        }
        for (int x = left; x < right; x += LANES) {
            int centre = x - left + HALO, at = centre - reach;
            floatn sum = 0.0f;
            for (; at + 3 <= centre + reach; at += 4) {
                sum += vload16(0, (const float *)fours + at);
            }
            for (; at <= centre + reach; at++) {
                sum += vload16(0, sums + at);
            }
            if (fraction > 0.0f) {
                sum += fraction * (vload16(0, sums + centre - reach - 1) + vload16(0, sums + at));
            }
            prefetch_pixel(out, shape, x, top + row + 1);
            store(out, shape, x, top + row, grey(sum * scale));
        }
    }
}
