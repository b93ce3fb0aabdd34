// Gives back to clipped lights the energy that the file lost. A light is a small clipped spot with little that is
// bright around it, which a white shirt or a sky is not.

#include "frame.cl"

// At an amount of 1, a light gains what makes its bokeh this bright, but at most so many times white.
#define BOKEH_LEVEL 0.55f
#define MOST_GAIN 100.0f

// In linear light; 0.8 is 231 of 255, since JPEG dents the flat top of a small spot. Above white nothing was clipped.
INLINE real clipped(Pixel p) {
    real top = brightest_of(p);
    return top > 1.001f ? 0.0f : smooth_ramp(0.8f, 0.96f, top);
}

// Blurred, `bright` says how crowded a place is, and `glow` gives the colour of a light whose core is white.
kernel void mark_lights(Shape shape, SOURCE in, TARGET bright, TARGET glow) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        Pixel p = load(in, shape, x, y);
        real top = brightest_of(p), crowding = smooth_ramp(0.35f, 0.7f, top);
        real saturation = saturated(1.0f - least(p.r, least(p.g, p.b)) / greatest(top, 1e-6f));
        store(bright, shape, x, y, rgba(crowding, crowding, crowding, 1.0f));
        store(glow, shape, x, y, times(p, saturated(top * top) * (0.003f + saturation)));
    }
}

// `window` is the number of pixels that `bright` is the mean of.
kernel void boost_lights(Shape shape, SOURCE in, SOURCE bright, SOURCE glow, global const float *radii, float amount,
                         float window, TARGET out) {
    int x = own_x(), y = own_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y), tint = load(glow, shape, x, y);
    real crowding = load(bright, shape, x, y).r, lonely = 1.0f - smooth_ramp(0.07f, 0.18f, crowding);
    // A light gains no more than its blur can spread: past white it would lose its colour, and a sharp one would swell.
    real radius = load_lanes(radii + offset_of(shape, x, y));
    real spreads = BOKEH_LEVEL * M_PI_F * radius * radius / greatest(crowding * window, 1.0f);
    real added = clipped(p) * lonely * amount * least(MOST_GAIN, spreads);
    // Clipping has washed the glow out too, so its hue is kept and its saturation raised.
    tint = times(tint, 1.0f / greatest(brightest_of(tint), 1e-9f));
    real saturation = saturated(1.0f - least(tint.r, least(tint.g, tint.b)));
    tint = blend(rgba(1.0f, 1.0f, 1.0f, 1.0f), tint, 4.0f / (1.0f + 3.0f * saturation));
    store(out, shape, x, y, rgba(p.r + p.r * added * tint.r, p.g + p.g * added * tint.g, p.b + p.b * added * tint.b, p.a));
}
