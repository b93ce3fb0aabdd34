// The image set: a picture is an RGBA float image, and a work-item computes one pixel.

typedef float floatn;
typedef int intn;
#define as_floatn as_float
#define as_intn as_int

#define SOURCE read_only image2d_t
#define TARGET write_only image2d_t

#include "pixel.cl"
#include "plane_layout.cl"

// Nearest only: the hardware's bilinear filter has too few bits.
constant sampler_t NEAREST = CLK_NORMALIZED_COORDS_FALSE | CLK_ADDRESS_CLAMP_TO_EDGE | CLK_FILTER_NEAREST;

INLINE floatn to_floatn(intn a) {
    return (float)a;
}

// Towards zero.
INLINE intn to_intn(floatn a) {
    return (int)a;
}

INLINE intn lane_numbers(void) {
    return 0;
}

INLINE bool any_lane(intn condition) {
    return condition != 0;
}

INLINE float reduce_max(floatn a) {
    return a;
}

INLINE floatn load_lanes(global const float *at) {
    return *at;
}

typedef floatn float_part;
#define PARTS 1
#define load_part load_lanes

INLINE void store_lanes(global float *at, floatn value) {
    *at = value;
}

INLINE floatn gather(global const float *table, intn index) {
    return table[index];
}

// Outside the picture, the nearest edge pixel.
INLINE floatn fetch_plane(global const float *plane, PlaneLayout shape, int x, int y) {
    return plane[offset_of(shape, clamp_index(x, 0, WIDTH(shape) - 1), clamp_index(y, 0, HEIGHT(shape) - 1))];
}

INLINE float4 packed(Pixel p) {
    return (float4)(p.r, p.g, p.b, CHANNELS == 4 ? p.a : 1.0f);
}

INLINE Pixel unpacked(float4 p) {
    return rgba(p.x, p.y, p.z, CHANNELS == 4 ? p.w : 1.0f);
}

// Outside the picture, the nearest edge pixel.
INLINE Pixel fetch(SOURCE frame, PlaneLayout shape, int x, int y) {
    return unpacked(read_imagef(frame, NEAREST, (int2)(x, y)));
}

// Inside the picture only.
INLINE Pixel load(SOURCE frame, PlaneLayout shape, int x, int y) {
    return fetch(frame, shape, x, y);
}

INLINE Pixel load_below(SOURCE frame, PlaneLayout shape, int x, int y, int rows) {
    return load(frame, shape, x, y + rows);
}

// A macro, since the frame may be a source or a target.
#define prefetch_pixel(frame, shape, x, y)

// Each lane from a place of its own, inside the picture.
INLINE Pixel load_scattered(SOURCE frame, PlaneLayout shape, intn x, intn y) {
    return fetch(frame, shape, x, y);
}

INLINE void store(TARGET frame, PlaneLayout shape, int x, int y, Pixel p) {
    write_imagef(frame, (int2)(x, y), packed(p));
}

// One pixel whatever the set, for code that is not written in lanes.
INLINE float4 fetch_one(SOURCE frame, PlaneLayout shape, int x, int y) {
    return packed(fetch(frame, shape, x, y));
}

INLINE void store_one(TARGET frame, PlaneLayout shape, int x, int y, float4 p) {
    store(frame, shape, x, y, unpacked(p));
}

// For resampling by 2. `evens` and `odds` pick alternate pixels from two consecutive vectors. `first_doubled` and
// `second_doubled` repeat each lane of one vector, which gives two. Here a vector is one pixel.
INLINE floatn evens(floatn first, floatn second) {
    return first;
}

INLINE floatn odds(floatn first, floatn second) {
    return second;
}

INLINE floatn first_doubled(floatn a) {
    return a;
}

INLINE floatn second_doubled(floatn a) {
    return a;
}

// From a plane of half the resolution, the cell that holds each lane's pixel.
INLINE floatn fetch_coarse(global const float *plane, PlaneLayout coarse, int x, int y) {
    return fetch_plane(plane, coarse, x >> 1, y >> 1);
}

// From a row of a plane of half the resolution, the four cells around the pixel: the second holds the pixel, and the
// third is the next closest to it.
INLINE void fetch_cubic_taps(global const float *plane, PlaneLayout coarse, int x, int row, floatn *taps) {
    UNROLLED(tap, 4) {
        taps[tap] = fetch_plane(plane, coarse, (x >> 1) + (x & 1 ? tap - 1 : 1 - tap), row);
    }
}
