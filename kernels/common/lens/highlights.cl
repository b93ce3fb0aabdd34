// `--highlights AMOUNT`: brightens clipped lights so that they open into bokeh.
// A light is a small clipped spot with little that is bright around it, which a white shirt or a sky is not.

#include "frame.cl"

// At an amount of 1, a light gains what makes its bokeh this bright, but at most so many times white.
#define BOKEH_LEVEL 0.55f
#define MOST_GAIN 100.0f

// In linear light; 0.8 is 231 of 255, since JPEG dents the flat top of a small spot. Above white nothing was clipped.
INLINE floatn clipped(Pixel p) {
    floatn top = brightest_of(p);
    return top > 1.001f ? 0.0f : smooth_ramp(0.8f, 0.96f, top);
}

// A sharp thing beside a light is another surface, and says nothing of it.
INLINE floatn blurred_share(floatn radius) {
    return smooth_ramp(0.5f, 2.0f, lane_abs(radius));
}

// From 0 to 1, how surely a pixel borders on a light: a clipped pixel of the same surface lies within two pixels.
INLINE floatn rim_of_light(SOURCE in, global const float *radii, PlaneLayout shape, int x, int y, floatn radius) {
    floatn rim = 0.0f;
    for (int i = 0; i < LOOP_COUNT(25); i++) {
        int tap_x = x + i % 5 - 2, tap_y = y + i / 5 - 2;
        intn same_surface = lane_abs(fetch_plane(radii, shape, tap_x, tap_y) - radius) < 1.0f + 0.25f * lane_abs(radius);
        rim = lane_max(rim, same_surface ? clipped(fetch(in, shape, tap_x, tap_y)) : (floatn)0.0f);
    }
    return rim;
}

// Writes two images for the host to box-blur. After that, red in `around` is the share of nearby pixels that are bright
// and out of focus, and blue the share that are out of focus. `glow` holds the colours at the rims of lights, since a
// clipped core is white whatever the light's colour.
kernel void mark_lights(PlaneLayout shape, SOURCE in, global const float *radii, TARGET around, TARGET glow) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y);
    floatn radius = load_lanes(radii + offset_of(shape, x, y)), counts = blurred_share(radius), top = saturated(brightest_of(p));
    floatn saturation = saturated(1.0f - lane_min(p.r, lane_min(p.g, p.b)) / lane_max(top, 1e-6f));
    floatn weight = counts * smooth_ramp(0.05f, 0.15f, top) * top * top * (0.003f + saturation);
    if (any_lane(weight > 0.0f)) {
        weight *= rim_of_light(in, radii, shape, x, y, radius);
    }
    store(around, shape, x, y, rgba(counts * smooth_ramp(0.35f, 0.7f, top), 0.0f, counts, 1.0f));
    store(glow, shape, x, y, times(p, weight));
}

// `window` is the number of pixels that `around` is the mean of.
kernel void boost_lights(PlaneLayout shape, SOURCE in, SOURCE around, SOURCE glow, global const float *radii, float amount,
                         float window, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y), tint = load(glow, shape, x, y), place = load(around, shape, x, y);
    floatn crowding = place.r, counted = lane_max(place.b, 1e-12f), lonely = 1.0f - smooth_ramp(0.07f, 0.18f, crowding / counted);
    // A light gains no more than its blur can spread: past white it would lose its colour, and a sharp one would swell.
    floatn radius = load_lanes(radii + offset_of(shape, x, y));
    floatn spreads = BOKEH_LEVEL * M_PI_F * radius * radius / lane_max(crowding * window, 1.0f);
    spreads = lane_min(MOST_GAIN, spreads);
    floatn gain = amount * spreads;
    floatn added = clipped(p) * blurred_share(radius) * lonely * gain;
    // Clipping has washed the glow out too, so its hue is kept and its saturation raised.
    tint = choose(brightest_of(tint) > 1e-9f, times(tint, 1.0f / lane_max(brightest_of(tint), 1e-9f)), rgba(1.0f, 1.0f, 1.0f, 1.0f));
    floatn saturation = saturated(1.0f - lane_min(tint.r, lane_min(tint.g, tint.b)));
    tint = blend(rgba(1.0f, 1.0f, 1.0f, 1.0f), tint, 4.0f / (1.0f + 3.0f * saturation));
    store(out, shape, x, y, rgba(p.r + p.r * added * tint.r, p.g + p.g * added * tint.g, p.b + p.b * added * tint.b, p.a));
}
