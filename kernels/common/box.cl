// A box blur down the columns at a constant cost (van Herk, 1992). Each column is cut into blocks no longer than the
// box, so a box is the end of one block, any whole ones, and the start of another. Unlike a running sum this never
// subtracts, and a very bright pixel leaves no trail.

#include "frame.cl"

kernel void sum_blocks(PlaneLayout shape, SOURCE in, int length, TARGET from_start, TARGET to_end) {
    int x = item_x(), first = item_y() * length, last = min(first + length, HEIGHT(shape)) - 1;
    if (outside(shape, x, first)) {
        return;
    }
    Pixel down = transparent_pixel(), up = transparent_pixel();
    for (int i = 0; i <= last - first; i++) {
        down = plus(down, load(in, shape, x, first + i));
        up = plus(up, load(in, shape, x, last - i));
        store(from_start, shape, x, first + i, down);
        store(to_end, shape, x, last - i, up);
    }
}

// The box spans `reach` pixels either way, and `fraction` of one more.
kernel void join_blocks(PlaneLayout shape, SOURCE in, SOURCE from_start, SOURCE to_end, int length, int reach, float fraction,
                        TARGET out) {
    int x = item_x(), y = item_y(), bottom = HEIGHT(shape) - 1;
    if (outside(shape, x, y)) {
        return;
    }
    int first = max(y - reach, 0), last = min(y + reach, bottom);
    bool starts_block = first % length == 0;
    int last_block = last / length * length;
    Pixel sum = starts_block || first < last_block ? load(from_start, shape, x, last) : load(to_end, shape, x, first);
    for (int from = first; from < last_block; from = (from / length + 1) * length) {
        sum = plus(sum, load(to_end, shape, x, from));
    }
    // Past an end of the column, the fractional tap and all that stick out read the same edge pixel.
    sum = add_weighted(sum, load(in, shape, x, max(first - 1, 0)), fraction + (first - (y - reach)));
    sum = add_weighted(sum, load(in, shape, x, min(last + 1, bottom)), fraction + (y + reach - last));
    store(out, shape, x, y, times(sum, 1.0f / (2 * reach + 1 + 2.0f * fraction)));
}

kernel void swap_axes(PlaneLayout shape, SOURCE in, PlaneLayout in_shape, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        intn rows = x + lane_numbers() < WIDTH(shape) ? x + lane_numbers() : 0;
        store(out, shape, x, y, load_scattered(in, in_shape, (intn)y, rows));
    }
}
