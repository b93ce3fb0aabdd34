// The lens method sees each pixel as two samples: a front one, and a back one where there is an edge or something
// hidden. A level holds them in planes, at the picture's resolution or a power of two below it.

#include "frame.cl"

// The first plane of the front sample and of the back sample; each has its colour, then its radius. The last plane is
// the back sample's share of the pixel. Where that is 0, the back sample's planes are undefined.
#define FRONT 0
#define BACK (CHANNELS + 1)
#define SHARE (2 * CHANNELS + 2)

// The share of a guessed sample. A solid foreground lets as much of it through.
#define HIDDEN_SHARE 0.001f

// The radius is that of the circle of confusion, in pixels of the full picture. It is negative in front of the focus
// and positive behind it.
typedef struct {
    Pixel colour;
    floatn radius, weight;
} Sample;

// Radii that differ by more than this many pixels belong to different surfaces. The limit grows with the level, since a
// wider cell spans more of a slope.
INLINE float jump_at(int level) {
    return fmax(2.5f, 0.5f * (1 << level));
}

INLINE Sample sample_of(Pixel colour, floatn radius, floatn weight) {
    Sample s;
    s.colour = colour;
    s.radius = radius;
    s.weight = weight;
    return s;
}

INLINE Sample no_sample(void) {
    return sample_of(transparent_pixel(), 0.0f, 0.0f);
}

// Adds to a sum, whose colour and radius are weighted.
INLINE Sample add_sample(Sample sum, Sample s, floatn weight) {
    return sample_of(add_weighted(sum.colour, s.colour, weight), sum.radius + s.radius * weight, sum.weight + weight);
}

INLINE Sample mean_of(Sample sum) {
    floatn scale = sum.weight > 1e-12f ? 1.0f / sum.weight : 0.0f;
    return sample_of(times(sum.colour, scale), sum.radius * scale, sum.weight);
}

INLINE Pixel fetch_colour(global const float *planes, PlaneLayout shape, int x, int y) {
    int plane = PLANE(shape);
    return rgba(fetch_plane(planes, shape, x, y), fetch_plane(planes + plane, shape, x, y),
                fetch_plane(planes + 2 * plane, shape, x, y),
                CHANNELS == 4 ? fetch_plane(planes + 3 * plane, shape, x, y) : (floatn)1.0f);
}

INLINE void store_colour(global float *planes, PlaneLayout shape, int x, int y, Pixel p) {
    global float *at = planes + offset_of(shape, x, y);
    store_lanes(at, p.r);
    store_lanes(at + PLANE(shape), p.g);
    store_lanes(at + 2 * PLANE(shape), p.b);
    if (CHANNELS == 4) {
        store_lanes(at + 3 * PLANE(shape), p.a);
    }
}

INLINE floatn fetch_share(global const float *samples, PlaneLayout shape, int x, int y) {
    return fetch_plane(samples + SHARE * PLANE(shape), shape, x, y);
}

INLINE floatn fetch_radius(global const float *samples, int side, PlaneLayout shape, int x, int y) {
    return fetch_plane(samples + (side + CHANNELS) * PLANE(shape), shape, x, y);
}

INLINE Sample fetch_front(global const float *samples, PlaneLayout shape, int x, int y, floatn share) {
    return sample_of(fetch_colour(samples, shape, x, y), fetch_radius(samples, FRONT, shape, x, y), 1.0f - share);
}

INLINE Sample fetch_back(global const float *samples, PlaneLayout shape, int x, int y, floatn share) {
    Pixel colour = fetch_colour(samples + BACK * PLANE(shape), shape, x, y);
    floatn radius = fetch_radius(samples, BACK, shape, x, y);
    return sample_of(choose(share > 0.0f, colour, transparent_pixel()), share > 0.0f ? radius : 0.0f, share);
}

INLINE void store_sample(global float *samples, int side, PlaneLayout shape, int x, int y, Sample s) {
    store_colour(samples + side * PLANE(shape), shape, x, y, s.colour);
    store_lanes(samples + (side + CHANNELS) * PLANE(shape) + offset_of(shape, x, y), s.radius);
}

// Most of a picture has no back sample, and is spared the memory traffic.
INLINE void store_back(global float *samples, PlaneLayout shape, int x, int y, Sample back) {
    store_lanes(samples + SHARE * PLANE(shape) + offset_of(shape, x, y), back.weight);
    if (any_lane(back.weight > 0.0f)) {
        store_sample(samples, BACK, shape, x, y, back);
    }
}
