// Frames of one size from frames of another.

#include "downsample.cl"

// The edge pixel is repeated: 2 1 0 | 0 1 2.
INLINE intn reflected(intn place, int length) {
    intn turn = (place < 0 ? -1 - place : place) % (2 * length);
    return turn < length ? turn : 2 * length - 1 - turn;
}

// The pixel 0, 0 is the source's pixel at `corner`.
kernel void copy_mirrored(PlaneLayout shape, SOURCE in, PlaneLayout source, int2 corner, TARGET out) {
    int x = item_x(), y = item_y(), from_x = x + corner.x, from_y = y + corner.y;
    if (outside(shape, x, y)) {
        return;
    }
    if (from_x >= 0 && from_y >= 0 && !outside(source, from_x + LANES - 1, from_y)) {
        store(out, shape, x, y, load(in, source, from_x, from_y));
    } else {
        store(out, shape, x, y, load_scattered(in, source, reflected(from_x + lane_numbers(), WIDTH(source)), reflected((intn)from_y, HEIGHT(source))));
    }
}

// The mean of 2 by 2 pixels.
kernel void halve_size(PlaneLayout shape, SOURCE in, PlaneLayout fine, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel first = plus(fetch(in, fine, 2 * x, 2 * y), fetch(in, fine, 2 * x, 2 * y + 1));
        Pixel second = plus(fetch(in, fine, 2 * x + LANES, 2 * y), fetch(in, fine, 2 * x + LANES, 2 * y + 1));
        store(out, shape, x, y, times(pair_sums(first, second), 0.25f));
    }
}

INLINE Pixel doubled(Pixel p) {
    return rgba(first_doubled(p.r), first_doubled(p.g), first_doubled(p.b), first_doubled(p.a));
}

// Mixes in a share of a frame of half the size, enlarged bilinearly.
kernel void mix_in_coarser(PlaneLayout shape, SOURCE in, SOURCE coarser, PlaneLayout coarse, float share, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    intn odd = ((x + lane_numbers()) & 1) != 0;
    Pixel sum = times(load(in, shape, x, y), 1.0f - share);
    for (int i = 0; i < LOOP_COUNT(2); i++) {
        int row = (y >> 1) + i * (y & 1 ? 1 : -1), column = x >> 1;
        Pixel beside = choose(odd, doubled(fetch(coarser, coarse, column + 1, row)), doubled(fetch(coarser, coarse, column - 1, row)));
        sum = add_weighted(sum, blend(doubled(fetch(coarser, coarse, column, row)), beside, 0.25f), share * (i == 0 ? 0.75f : 0.25f));
    }
    store(out, shape, x, y, sum);
}
