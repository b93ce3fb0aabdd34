// Gives back to clipped lights the energy that the file lost. A light is a small clipped spot with little that is bright
// around it, which a white shirt or a sky is not.

#include "frame.cl"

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
        store(glow, shape, x, y, times(p, saturated(top) * (0.02f + saturation)));
    }
}

kernel void boost_lights(Shape shape, SOURCE in, SOURCE bright, SOURCE glow, global const float *radii, float gain,
                         TARGET out) {
    int x = own_x(), y = own_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = load(in, shape, x, y), tint = load(glow, shape, x, y);
    real lonely = 1.0f - smooth_ramp(0.07f, 0.18f, load(bright, shape, x, y).r);
    // A light that is hardly blurred would only swell, so it gains no more than its blur can spread.
    real radius = load_lanes(radii + offset_of(shape, x, y));
    real added = clipped(p) * lonely * least(gain, 0.5f * radius * radius) / greatest(brightest_of(tint), 1e-6f);
    store(out, shape, x, y, rgba(p.r + p.r * added * tint.r, p.g + p.g * added * tint.g, p.b + p.b * added * tint.b, p.a));
}
