// The mean of one plane along a line of hexagon.cl, with one radius for all pixels.

// One float_part of pixels in each row, from x, y downwards. `down` reads it, and clamps to the edge unless `clear`
// says that all reads lie inside the picture.
typedef struct {
    global const float *plane, *top;
    ptrdiff_t stride;
    PlaneLayout shape;
    int x, y;
} Column;

INLINE Column column_at(SOURCE in, Place at, int dx, int dy) {
    global const float *plane = in + item_plane(at.shape);
    // The second term is 0, but the compiler cannot tell. So it steps from row to row, where it would otherwise keep
    // every row's offset for the whole loop, and run out of registers.
    ptrdiff_t stride = STRIDE(at.shape) + ((dy + 0x8000) >> 16);
    Column column = {plane, plane + offset_of(at.shape, at.x, at.y) + (dx + dy * stride), stride, at.shape, at.x + dx, at.y + dy};
    return column;
}

INLINE float_part down(Column column, int rows, bool clear) {
    if (clear) {
        return load_part(column.top + rows * column.stride);
    }
    global const float *row = column.plane + offset_of(column.shape, 0, clamp_index(column.y + rows, 0, HEIGHT(column.shape) - 1));
    int last = WIDTH(column.shape) - 1;
    floatn numbers = to_floatn(lane_numbers());
    float_part xs = column.x + PART(numbers, 0), inside = load_part(row + clamp_index(column.x, -MARGIN, last));
    return xs < 0.0f ? (float_part)row[0] : xs > (float)last ? (float_part)row[last] : inside;
}

INLINE bool lies_inside(Column column, int rows) {
    return column.x >= 0 && column.x + LANES / PARTS <= WIDTH(column.shape) && column.y >= 0 && column.y + rows <= HEIGHT(column.shape);
}

// One row of a long run's three columns.
INLINE float_part across(Column column, int rows, float side, bool clear) {
    Column left = column, right = column;
    left.top--, left.x--, right.top++, right.x++;
    return down(column, rows, clear) + side * (down(left, rows, clear) + down(right, rows, clear));
}

// The rows share the long run's middle, and each adds a few pixels at its ends.
INLINE void add_long_run(Column column, TapRun run, bool clear, float_part *sums) {
    int last = run.bottom - run.top;
    // Two sums, as each addition has to wait for the one before.
    float_part upwards = 0.0f, downwards = 0.0f;
    int middle = ROWS - 1;
    for (; middle < last; middle += 2) {
        upwards += across(column, middle, run.side, clear);
        downwards += across(column, middle + 1, run.side, clear);
    }
    upwards += middle == last ? downwards + across(column, middle, run.side, clear) : downwards;
    downwards = 0.0f;
    sums[ROWS - 1] += run.weight * upwards;
    UNROLLED(step, ROWS + 1) {
        int row = step + 1, up = ROWS - 1 - row;
        float_part upper = across(column, up, run.side, clear), lower = across(column, last + row, run.side, clear);
        if (row < ROWS) {
            upwards += upper;
            downwards += lower;
            sums[up] += run.weight * upwards;
            sums[row] += run.weight * downwards;
        }
        UNROLLED(tap, 2) {
            if (step >= tap && step - tap < ROWS) {
                sums[ROWS - 1 - step + tap] += run.above[tap] * upper;
                sums[step - tap] += run.below[tap] * lower;
            }
        }
    }
}

// Each pixel that is read serves up to three rows.
INLINE void add_triple(Column column, global const float *weights, bool clear, float_part *sums) {
    float_part upper = down(column, 0, clear), middle = down(column, 1, clear);
    UNROLLED(row, ROWS) {
        float_part lower = down(column, row + 2, clear);
        sums[row] = sums[row] + weights[0] * upper + weights[1] * middle + weights[2] * lower;
        upper = middle;
        middle = lower;
    }
}

INLINE void sum_line(SOURCE in, global const float *radii, Place at, Line line, bool clear, Pixel *mean) {
    global const TapRun *long_run = (global const TapRun *)(line + 2);
    global const Triple *triples = (global const Triple *)(long_run + line[0]);
    floatn all[ROWS];
    for (int index = 0; index < PARTS; index++, at.x += LANES / PARTS) {
        float_part sums[ROWS];
        UNROLLED(row, ROWS) {
            sums[row] = 0.0f;
        }
        if (line[0] > 0) {
            add_long_run(column_at(in, at, 0, long_run->top), *long_run, clear, sums);
        }
        for (global const Triple *triple = triples; triple < triples + line[1]; triple++) {
            Column column = column_at(in, at, triple->dx, triple->dy);
            // A line that leaves the picture still has most of its triples inside.
            if (clear || (NATIVE_CPU && lies_inside(column, ROWS + 2))) {
                add_triple(column, triple->weights, true, sums);
            } else {
                add_triple(column, triple->weights, false, sums);
            }
        }
        UNROLLED(row, ROWS) {
            PART(all[row], index) = sums[row];
        }
    }
    UNROLLED(row, ROWS) {
        mean[row] = grey(all[row]);
    }
}
