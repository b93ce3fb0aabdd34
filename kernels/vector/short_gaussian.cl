// A Gaussian of at most HALO pixels' reach in both directions at once, on one plane. Two launches would spend most of
// their time on memory; here the sums down the columns stay in the first-level cache. A work-item computes ROWS rows of
// STRIP pixels.

#include "gaussian.cl"

#define RUNS ((STRIP + 2 * HALO) / LANES)

INLINE void sum_column(SOURCE in, PlaneLayout shape, int x, int top, global const float *weights, int reach, Pixel *sums) {
    clear(sums);
    if (x >= 0 && x + LANES <= WIDTH(shape) && top >= reach && top + ROWS + reach <= HEIGHT(shape)) {
        for (int i = -reach; i < reach + ROWS; i++) {
            serve(sums, load_below(in, shape, x, top, i), weights, reach, i);
        }
    } else {
        for (int i = -reach; i < reach + ROWS; i++) {
            serve(sums, fetch(in, shape, x, top + i), weights, reach, i);
        }
    }
}

kernel void blur_both(PlaneLayout shape, SOURCE in, global const float *weights, int reach, TARGET out) {
    int left = get_global_id(0) * STRIP, top = item_y() * ROWS, right = min(left + STRIP, WIDTH(shape));
    if (outside(shape, left, top)) {
        return;
    }
    floatn columns[ROWS * RUNS];
    Pixel sums[ROWS];
    int halo = (reach + LANES - 1) / LANES * LANES;
    for (int x = left - halo; x < right + halo; x += LANES) {
        sum_column(in, shape, x, top, weights, reach, sums);
        UNROLLED(row, ROWS) {
            prefetch_pixel(in, shape, x + 4 * LANES, top + reach + row);
            columns[row * RUNS + (x - left + HALO) / LANES] = sums[row].r;
        }
    }
    for (int x = left; x < right; x += LANES) {
        const float *centre = (const float *)columns + x - left + HALO;
        clear(sums);
        for (int i = -reach; i <= reach; i++) {
            UNROLLED(row, ROWS) {
                sums[row].r += weights[ROWS - 1 + reach + i] * vload16(row * RUNS, centre + i);
            }
        }
        UNROLLED(row, ROWS) {
            prefetch_pixel(out, shape, x + 4 * LANES, top + row);
        }
        store_rows(out, shape, x, top, sums);
    }
}
