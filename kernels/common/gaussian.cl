// A Gaussian in one direction. A work-item computes ROWS sums, which hide each other's latency. `weights` has
// 2 reach + 1 entries, between ROWS - 1 zeros on either side.

#include "frame.cl"

INLINE void clear(Pixel *sums) {
    UNROLLED(i, ROWS) {
        sums[i] = transparent_pixel();
    }
}

// Adds one pixel to all ROWS sums, each with its own weight. `place` is the pixel's offset from the first sum's centre.
INLINE void serve(Pixel *sums, Pixel p, global const float *weights, int reach, int place) {
    weights += reach + place;
    UNROLLED(i, ROWS) {
        sums[i] = add_weighted(sums[i], p, weights[ROWS - 1 - i]);
    }
}

INLINE void store_rows(TARGET out, PlaneLayout shape, int x, int top, const Pixel *sums) {
    UNROLLED(row, ROWS) {
        if (top + row < HEIGHT(shape)) {
            store(out, shape, x, top + row, sums[row]);
        }
    }
}

kernel void blur_y(PlaneLayout shape, SOURCE in, global const float *weights, int reach, TARGET out) {
    int x = item_x(), top = item_y() * ROWS;
    if (!outside(shape, x, top)) {
        Pixel sums[ROWS];
        clear(sums);
        for (int i = -reach; i < reach + ROWS; i++) {
            serve(sums, load(in, shape, x, clamp_index(top + i, 0, HEIGHT(shape) - 1)), weights, reach, i);
        }
        store_rows(out, shape, x, top, sums);
    }
}

#if LANES == 1

// With one lane, a work-item's sums are neighbouring pixels of one row.
kernel void blur_x(PlaneLayout shape, SOURCE in, global const float *weights, int reach, TARGET out) {
    int left = item_x() * ROWS, y = item_y();
    if (outside(shape, left, y)) {
        return;
    }
    Pixel sums[ROWS];
    clear(sums);
    for (int i = -reach; i < reach + ROWS; i++) {
        serve(sums, fetch(in, shape, left + i, y), weights, reach, i);
    }
    UNROLLED(i, ROWS) {
        if (left + i < WIDTH(shape)) {
            store(out, shape, left + i, y, sums[i]);
        }
    }
}

#else

// The lanes lie side by side already, so the sums are rows.
kernel void blur_x(PlaneLayout shape, SOURCE in, global const float *weights, int reach, TARGET out) {
    int x = item_x(), top = item_y() * ROWS;
    if (outside(shape, x, top)) {
        return;
    }
    weights += ROWS - 1 + reach;
    Pixel sums[ROWS];
    clear(sums);
    if (x >= reach && x + LANES + reach <= WIDTH(shape) && top + ROWS <= HEIGHT(shape)) {
        for (int i = -reach; i <= reach; i++) {
            UNROLLED(row, ROWS) {
                sums[row] = add_weighted(sums[row], load_below(in, shape, x + i, top, row), weights[i]);
            }
        }
    } else {
        for (int i = -reach; i <= reach; i++) {
            UNROLLED(row, ROWS) {
                sums[row] = add_weighted(sums[row], fetch(in, shape, x + i, top + row), weights[i]);
            }
        }
    }
    store_rows(out, shape, x, top, sums);
}

#endif
