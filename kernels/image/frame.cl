// The image set: a picture is an RGBA float image, and a work-item computes one pixel.

typedef float real;
typedef int whole;
#define as_real as_float
#define as_whole as_int

#define SOURCE read_only image2d_t
#define TARGET write_only image2d_t

#include "pixel.cl"
#include "shape.cl"

// Nearest only: the hardware's bilinear filter has too few bits.
constant sampler_t NEAREST = CLK_NORMALIZED_COORDS_FALSE | CLK_ADDRESS_CLAMP_TO_EDGE | CLK_FILTER_NEAREST;

INLINE real to_real(whole a) {
    return (float)a;
}

// Towards zero.
INLINE whole to_whole(real a) {
    return (int)a;
}

INLINE whole lane_numbers(void) {
    return 0;
}

INLINE bool any_lane(whole condition) {
    return condition != 0;
}

INLINE float greatest_lane(real a) {
    return a;
}

INLINE real load_lanes(global const float *at) {
    return *at;
}

typedef real piece;
#define PIECES 1
#define load_piece load_lanes

INLINE void store_lanes(global float *at, real value) {
    *at = value;
}

INLINE real gather(global const float *table, whole index) {
    return table[index];
}

// Outside the picture, the nearest edge pixel.
INLINE real fetch_plane(global const float *plane, Shape shape, int x, int y) {
    return plane[offset_of(shape, limited(x, 0, WIDTH(shape) - 1), limited(y, 0, HEIGHT(shape) - 1))];
}

INLINE float4 packed(Pixel p) {
    return (float4)(p.r, p.g, p.b, CHANNELS == 4 ? p.a : 1.0f);
}

INLINE Pixel unpacked(float4 p) {
    return rgba(p.x, p.y, p.z, CHANNELS == 4 ? p.w : 1.0f);
}

// Outside the picture, the nearest edge pixel.
INLINE Pixel fetch(SOURCE frame, Shape shape, int x, int y) {
    return unpacked(read_imagef(frame, NEAREST, (int2)(x, y)));
}

// Inside the picture only.
INLINE Pixel load(SOURCE frame, Shape shape, int x, int y) {
    return fetch(frame, shape, x, y);
}

INLINE Pixel load_below(SOURCE frame, Shape shape, int x, int y, int rows) {
    return load(frame, shape, x, y + rows);
}

// A macro, since the frame may be a source or a target.
#define will_need_pixel(frame, shape, x, y)

// Each lane from a place of its own, inside the picture.
INLINE Pixel load_scattered(SOURCE frame, Shape shape, whole x, whole y) {
    return fetch(frame, shape, x, y);
}

INLINE void store(TARGET frame, Shape shape, int x, int y, Pixel p) {
    write_imagef(frame, (int2)(x, y), packed(p));
}

// One pixel whatever the set, for code that is not written in lanes.
INLINE float4 fetch_one(SOURCE frame, Shape shape, int x, int y) {
    return packed(fetch(frame, shape, x, y));
}

INLINE void store_one(TARGET frame, Shape shape, int x, int y, float4 p) {
    store(frame, shape, x, y, unpacked(p));
}

// Of two neighbouring runs of lanes, the pixels at even and at odd places; and each lane twice, as two such runs.
INLINE real evens(real first, real second) {
    return first;
}

INLINE real odds(real first, real second) {
    return second;
}

INLINE real first_doubled(real a) {
    return a;
}

INLINE real second_doubled(real a) {
    return a;
}

// From a plane of half the resolution, the cell that holds each lane's pixel.
INLINE real fetch_coarse(global const float *plane, Shape coarse, int x, int y) {
    return fetch_plane(plane, coarse, x >> 1, y >> 1);
}
