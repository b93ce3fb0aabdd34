// A Gaussian in one direction. A work-item computes ROWS rows. `weights` has 2 reach + 1 entries, between ROWS - 1
// zeros on either side.

#include "frame.cl"

// The rows are independent sums, which hide each other's latency.
kernel void blur_x(Shape shape, SOURCE in, global const float *weights, int reach, TARGET out) {
    int x = own_x(), top = own_y() * ROWS;
    if (outside(shape, x, top)) {
        return;
    }
    weights += ROWS - 1 + reach;
    Pixel sums[ROWS];
    UNROLLED(row, ROWS) {
        sums[row] = nothing();
    }
    if (x >= reach && x + LANES + reach <= WIDTH(shape) && top + ROWS <= HEIGHT(shape)) {
        for (int i = -reach; i <= reach; i++) {
            UNROLLED(row, ROWS) {
                sums[row] = weigh_in(sums[row], load(in, shape, x + i, top + row), weights[i]);
            }
        }
    } else {
        for (int i = -reach; i <= reach; i++) {
            UNROLLED(row, ROWS) {
                sums[row] = weigh_in(sums[row], fetch(in, shape, x + i, top + row), weights[i]);
            }
        }
    }
    UNROLLED(row, ROWS) {
        if (top + row < HEIGHT(shape)) {
            store(out, shape, x, top + row, sums[row]);
        }
    }
}

// Each pixel that is read serves all the rows.
kernel void blur_y(Shape shape, SOURCE in, global const float *weights, int reach, TARGET out) {
    int x = own_x(), top = own_y() * ROWS;
    if (outside(shape, x, top)) {
        return;
    }
    weights += ROWS - 1 + reach;
    Pixel sums[ROWS];
    UNROLLED(row, ROWS) {
        sums[row] = nothing();
    }
    for (int i = -reach; i < reach + ROWS; i++) {
        Pixel p = load(in, shape, x, limited(top + i, 0, HEIGHT(shape) - 1));
        UNROLLED(row, ROWS) {
            sums[row] = weigh_in(sums[row], p, weights[i - row]);
        }
    }
    UNROLLED(row, ROWS) {
        if (top + row < HEIGHT(shape)) {
            store(out, shape, x, top + row, sums[row]);
        }
    }
}
