// An alpha matte for the methods that know one colour a pixel. They blur the background alone, and the sharp subject is
// composited over the result.
#include "unmix.cl"

// The picture with the background's colour under the soft edge, and in `shown` the background's share of each pixel.
kernel void separate(PlaneLayout shape, SOURCE in, global const float *restrict coverage, float uncertainty, PlaneLayout coarse,
                     global const float *restrict sides, global float *restrict shown, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y);
    floatn alpha = load_lanes(coverage + offset_of(shape, x, y));
    intn soft = is_soft(alpha);
    if (any_lane(soft)) {
        p = choose(soft, unmix(p, &alpha, uncertainty, 0.0f, sides, coarse, x, y), p);
    }
    store_lanes(shown + offset_of(shape, x, y), 1.0f - alpha);
    store(out, shape, x, y, p);
}

// Puts the subject back. At a soft pixel, result = input + (1 - alpha) (blurred background - background), so the
// subject's own colour is never needed.
kernel void composite_subject(PlaneLayout shape, SOURCE in, SOURCE behind, SOURCE blurred, global const float *restrict coverage,
                              global const float *restrict shown, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel result = load(blurred, shape, x, y), change = add_weighted(result, load(behind, shape, x, y), -1.0f);
    Pixel mixed = add_weighted(load(in, shape, x, y), change, load_lanes(shown + offset_of(shape, x, y)));
    mixed.a = saturated(mixed.a);
    store(out, shape, x, y, choose(is_soft(load_lanes(coverage + offset_of(shape, x, y))), mixed, result));
}
