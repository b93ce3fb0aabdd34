// The mean along a line of hexagon.cl, with one radius for all pixels.

INLINE Pixel tap_at(SOURCE in, Place at, int dx, int top, int down) {
    return fetch(in, at.shape, at.x + dx, at.y + top + down);
}

// The rows share the bar's middle, and each adds a few pixels at its ends.
INLINE void add_bar(SOURCE in, Place at, TapRun bar, Pixel *mean) {
    // Two sums, as each addition has to wait for the one before.
    Pixel upwards = transparent_pixel(), downwards = transparent_pixel();
    int down = ROWS - 1, last = bar.bottom - bar.top;
    for (; down < last; down += 2) {
        upwards = plus(upwards, tap_at(in, at, bar.dx, bar.top, down));
        downwards = plus(downwards, tap_at(in, at, bar.dx, bar.top, down + 1));
    }
    upwards = plus(upwards, down == last ? plus(downwards, tap_at(in, at, bar.dx, bar.top, down)) : downwards);
    downwards = transparent_pixel();
    mean[ROWS - 1] = add_weighted(mean[ROWS - 1], upwards, bar.weight);
    UNROLLED(step, ROWS - 1) {
        int row = step + 1, up = ROWS - 1 - row;
        upwards = plus(upwards, tap_at(in, at, bar.dx, bar.top, up));
        downwards = plus(downwards, tap_at(in, at, bar.dx, bar.bottom, row));
        mean[up] = add_weighted(mean[up], upwards, bar.weight);
        mean[row] = add_weighted(mean[row], downwards, bar.weight);
    }
}

// Each pixel that is read serves up to three rows.
INLINE void add_triple(SOURCE in, Place at, global const Triple *triple, Pixel *mean) {
    UNROLLED(i, ROWS + 2) {
        Pixel p = tap_at(in, at, triple->dx, triple->dy, i);
#pragma unroll
        for (int tap = 0; tap < 3; tap++) {
            if (i - tap >= 0 && i - tap < ROWS) {
                mean[i - tap] = add_weighted(mean[i - tap], p, triple->weights[tap]);
            }
        }
    }
}

INLINE void sum_line(SOURCE in, global const float *radii, Place at, Line line, bool clear, Pixel *mean) {
    UNROLLED(row, ROWS) {
        mean[row] = transparent_pixel();
    }
    global const TapRun *bar = (global const TapRun *)(line + 2), *bars_end = bar + line[0];
    for (; bar < bars_end; bar++) {
        add_bar(in, at, *bar, mean);
    }
    global const Triple *triple = (global const Triple *)bar, *end = triple + line[1];
    for (; triple < end; triple++) {
        add_triple(in, at, triple, mean);
    }
}
