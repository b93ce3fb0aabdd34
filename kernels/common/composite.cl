// Passes in which a pixel depends only on the same pixel of its inputs.

#include "frame.cl"

// What it drops becomes transparent too, or a blur would spread a dark shadow with the glow.
kernel void bright_pass(PlaneLayout shape, SOURCE in, float2 ramp, int by_brightest, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel p = load(in, shape, x, y);
        floatn key = by_brightest ? brightest_of(p) : luma(p, 0.2125f, 0.7154f, 0.0721f);
        store(out, shape, x, y, times(p, smooth_ramp(ramp.x, ramp.y, key)));
    }
}

// 1 - (1 - a)(1 - b) within 0..1, and no inversion above white.
INLINE floatn screened(floatn a, floatn b) {
    return a + b - lane_min(a, 1.0f) * lane_min(b, 1.0f);
}

kernel void screen(PlaneLayout shape, SOURCE base, SOURCE glow, float strength, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel p = load(base, shape, x, y), q = times(load(glow, shape, x, y), strength);
        floatn alpha = lane_min(screened(p.a, q.a), 1.0f);
        store(out, shape, x, y, rgba(screened(p.r, q.r), screened(p.g, q.g), screened(p.b, q.b), alpha));
    }
}

// A mask's radii give the share of the blurred picture directly; a depth map's pass through a smooth step.
kernel void mix_by_radius(PlaneLayout shape, SOURCE sharp, SOURCE blurred, global const float *radii, float full_radius,
                          int from_mask, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        floatn amount = saturated(lane_abs(load_lanes(radii + offset_of(shape, x, y))) / full_radius);
        floatn share = from_mask ? amount : smooth_ramp(0.1f, 0.5f, amount);
        store(out, shape, x, y, blend(load(sharp, shape, x, y), load(blurred, shape, x, y), share));
    }
}
