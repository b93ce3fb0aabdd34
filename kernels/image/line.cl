// The mean along a line of hexagon.cl, with one radius for all pixels.

INLINE Pixel tap_at(SOURCE in, Place at, int dx, int top, int down) {
    return fetch(in, at.shape, at.x + dx, at.y + top + down);
}

// The rows share the long run's middle, and each adds a few pixels at its ends.
INLINE void add_long_run(SOURCE in, Place at, int dx, TapRun long_run, Pixel *mean) {
    float share = dx == 0 ? 1.0f : long_run.side;
    // Two sums, as each addition has to wait for the one before.
    Pixel upwards = transparent_pixel(), downwards = transparent_pixel();
    int down = ROWS - 1, last = long_run.bottom - long_run.top;
    for (; down < last; down += 2) {
        upwards = plus(upwards, tap_at(in, at, dx, long_run.top, down));
        downwards = plus(downwards, tap_at(in, at, dx, long_run.top, down + 1));
    }
    upwards = plus(upwards, down == last ? plus(downwards, tap_at(in, at, dx, long_run.top, down)) : downwards);
    downwards = transparent_pixel();
    mean[ROWS - 1] = add_weighted(mean[ROWS - 1], upwards, share * long_run.weight);
    UNROLLED(step, ROWS + 1) {
        int row = step + 1, up = ROWS - 1 - row;
        Pixel upper = tap_at(in, at, dx, long_run.top, up), lower = tap_at(in, at, dx, long_run.bottom, row);
        if (row < ROWS) {
            upwards = plus(upwards, upper);
            downwards = plus(downwards, lower);
            mean[up] = add_weighted(mean[up], upwards, share * long_run.weight);
            mean[row] = add_weighted(mean[row], downwards, share * long_run.weight);
        }
        UNROLLED(tap, 2) {
            if (step >= tap && step - tap < ROWS) {
                mean[ROWS - 1 - step + tap] = add_weighted(mean[ROWS - 1 - step + tap], upper, share * long_run.above[tap]);
                mean[step - tap] = add_weighted(mean[step - tap], lower, share * long_run.below[tap]);
            }
        }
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
    global const TapRun *long_run = (global const TapRun *)(line + 2);
    for (int column = 0; column < 3 * line[0]; column++) {
        add_long_run(in, at, column - 1, *long_run, mean);
    }
    global const Triple *triple = (global const Triple *)(long_run + line[0]), *end = triple + line[1];
    for (; triple < end; triple++) {
        add_triple(in, at, triple, mean);
    }
}
