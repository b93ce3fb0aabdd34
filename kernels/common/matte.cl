// Under a matte's soft edge a pixel mixes a subject and its background. This guesses both colours from around, by
// push-pull, so that the background can be blurred alone and the subject laid back over it.
//
// `coverage` is 1 in the solid subject, 0 beside it, and below 0 where the matte does not apply. A level holds two
// sides, the subject and then the background, each as planes of weighted colour and one of weight.

#include "downsample.cl"

#define SIDE_PLANES (CHANNELS + 1)

INLINE floatn channel_of(Pixel p, int plane) {
    return plane == CHANNELS ? (floatn)1.0f : plane == 0 ? p.r : plane == 1 ? p.g : plane == 2 ? p.b : p.a;
}

// The first level, of half the picture's size.
kernel void gather_sides(PlaneLayout shape, PlaneLayout fine, SOURCE in, global const float *restrict coverage,
                         global float *restrict level) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel colours[4];
    floatn shares[4];
    UNROLLED(i, 4) {
        colours[i] = fetch(in, fine, 2 * x + i % 2 * LANES, 2 * y + i / 2);
        shares[i] = fetch_plane(coverage, fine, 2 * x + i % 2 * LANES, 2 * y + i / 2);
    }
    UNROLLED(plane, 2 * SIDE_PLANES) {
        float wanted = plane < SIDE_PLANES ? 1.0f : 0.0f;
        floatn runs[2] = {0.0f, 0.0f};
        UNROLLED(i, 4) {
            runs[i % 2] += shares[i] == wanted ? channel_of(colours[i], plane % SIDE_PLANES) : (floatn)0.0f;
        }
        store_lanes(level + plane * PLANE(shape) + offset_of(shape, x, y), 0.25f * pair_sum(runs[0], runs[1]));
    }
}

kernel void reduce_sides(PlaneLayout shape, PlaneLayout fine, global const float *restrict finer, global float *restrict level) {
    int x = item_x(), y = item_y();
    for (int plane = 0; plane < LOOP_COUNT(2 * SIDE_PLANES) && !outside(shape, x, y); plane++) {
        global const float *from = finer + plane * PLANE(fine);
        floatn first = fetch_plane(from, fine, 2 * x, 2 * y) + fetch_plane(from, fine, 2 * x, 2 * y + 1);
        floatn second = fetch_plane(from, fine, 2 * x + LANES, 2 * y) + fetch_plane(from, fine, 2 * x + LANES, 2 * y + 1);
        store_lanes(level + plane * PLANE(shape) + offset_of(shape, x, y), 0.25f * pair_sum(first, second));
    }
}

INLINE floatn bilinear(global const float *plane, PlaneLayout coarse, int x, int y) {
    floatn to_left = ((x + lane_numbers()) & 1) != 0 ? (floatn)0.75f : (floatn)0.25f, sum = 0.0f;
    float to_above = y & 1 ? 0.75f : 0.25f;
    for (int i = 0; i < LOOP_COUNT(4); i++) {
        sum += fetch_coarse(plane, coarse, x + (i & 1 ? 1 : -1), y + (i & 2 ? 1 : -1)) * (i & 1 ? 1.0f - to_left : to_left)
               * (i & 2 ? 1.0f - to_above : to_above);
    }
    return sum;
}

// What a cell lacks of a side comes from the coarser level, and counts this much as what is at hand.
#define FROM_AFAR 0.9f

kernel void fill_sides(PlaneLayout shape, PlaneLayout coarse, global const float *restrict coarser, global float *restrict level) {
    int x = item_x(), y = item_y();
    for (int side = 0; side < LOOP_COUNT(2) && !outside(shape, x, y); side++) {
        global float *at = level + side * SIDE_PLANES * PLANE(shape) + offset_of(shape, x, y);
        floatn lacking = FROM_AFAR * saturated(1.0f - load_lanes(at + CHANNELS * PLANE(shape)));
        for (int plane = 0; plane < LOOP_COUNT(SIDE_PLANES); plane++) {
            floatn far_off = bilinear(coarser + (side * SIDE_PLANES + plane) * PLANE(coarse), coarse, x, y);
            store_lanes(at + plane * PLANE(shape), load_lanes(at + plane * PLANE(shape)) + lacking * far_off);
        }
    }
}

// `otherwise` is for where nothing of the side is in reach.
INLINE Pixel side_colour(global const float *level, int side, PlaneLayout coarse, int x, int y, Pixel otherwise) {
    floatn sums[SIDE_PLANES];
    for (int plane = 0; plane < LOOP_COUNT(SIDE_PLANES); plane++) {
        sums[plane] = bilinear(level + (side * SIDE_PLANES + plane) * PLANE(coarse), coarse, x, y);
    }
    Pixel mean = times(rgba(sums[0], sums[1], sums[2], sums[3]), 1.0f / lane_max(sums[CHANNELS], 1e-20f));
    return choose(sums[CHANNELS] > 1e-20f, mean, otherwise);
}

INLINE floatn dot_colours(Pixel p, Pixel q) {
    return p.r * q.r + p.g * q.g + p.b * q.b + (CHANNELS == 4 ? p.a * q.a : 0.0f);
}

// The matte counts as much as a contrast of this share of the colours' own size, squared. Where it has fine detail it
// is exact, and counts more.
#define MATTE_TRUST 0.02f
// How far such a matte differs from its mean over 3 by 3 pixels.
#define FINE_DETAIL 0.2f

// The picture with the background alone under the soft edge, and in `shown` the share of each pixel that is not the
// subject laid back.
kernel void separate(PlaneLayout shape, SOURCE in, global const float *restrict coverage, PlaneLayout coarse,
                     global const float *restrict level, global float *restrict shown, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y);
    floatn given = load_lanes(coverage + offset_of(shape, x, y)), share = 1.0f;
    intn soft = (given > 0.0f) & (given < 1.0f);
    if (any_lane(soft)) {
        Pixel front = side_colour(level, 0, coarse, x, y, p), back = side_colour(level, 1, coarse, x, y, p);
        floatn bend = 0.0f;
        for (int i = 0; i < LOOP_COUNT(9); i++) {
            floatn other = fetch_plane(coverage, shape, x + i % 3 - 1, y + i / 3 - 1);
            bend += other < 0.0f ? (floatn)0.0f : (other - given) * (1.0f / (9.0f * FINE_DETAIL));
        }
        floatn detail = bend * bend;
        floatn trust = (MATTE_TRUST + detail * detail) * (dot_colours(front, front) + dot_colours(back, back)) + 1e-12f;
        Pixel contrast = add_weighted(front, back, -1.0f), from_back = add_weighted(p, back, -1.0f);
        floatn cover = saturated((dot_colours(from_back, contrast) + trust * given) / (dot_colours(contrast, contrast) + trust));
        floatn rest = 1.0f - cover;
        // What the two guesses miss is shared out, so that the colours mix back into the pixel.
        back = add_weighted(back, add_weighted(from_back, contrast, -cover), rest / (cover * cover + rest * rest));
        p = choose(soft, back, p);
        share = soft ? rest : share;
    }
    store_lanes(shown + offset_of(shape, x, y), share);
    store(out, shape, x, y, p);
}

// Where the background has changed by its blur, the pixel changes by the background's share of that.
kernel void composite_subject(PlaneLayout shape, SOURCE in, SOURCE behind, SOURCE blurred, global const float *restrict coverage,
                     global const float *restrict shown, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    floatn given = load_lanes(coverage + offset_of(shape, x, y));
    Pixel result = load(blurred, shape, x, y), change = add_weighted(result, load(behind, shape, x, y), -1.0f);
    Pixel mixed = add_weighted(load(in, shape, x, y), change, load_lanes(shown + offset_of(shape, x, y)));
    mixed.a = saturated(mixed.a);
    store(out, shape, x, y, choose((given > 0.0f) & (given < 1.0f), mixed, result));
}
