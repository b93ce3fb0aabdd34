// The vector set: a picture is a buffer of CHANNELS planes, and a work-item computes 16 neighbouring pixels at once.

typedef float16 floatn;
typedef int16 intn;
#define as_floatn as_float16
#define as_intn as_int16

#define SOURCE global const float *
#define TARGET global float *

#include "builtins.cl"
#include "pixel.cl"
#include "plane_layout.cl"

INLINE floatn to_floatn(intn a) {
    return convert_float16(a);
}

// Towards zero.
INLINE intn to_intn(floatn a) {
    return convert_int16(a);
}

INLINE intn lane_numbers(void) {
    return (int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

INLINE bool any_lane(intn condition) {
    int8 eight = condition.lo | condition.hi;
    int4 four = eight.lo | eight.hi;
    int2 two = four.lo | four.hi;
    return (two.x | two.y) != 0;
}

INLINE float reduce_max(floatn a) {
    float8 eight = a.lo > a.hi ? a.lo : a.hi;
    float4 four = eight.lo > eight.hi ? eight.lo : eight.hi;
    float2 two = four.lo > four.hi ? four.lo : four.hi;
    return two.x > two.y ? two.x : two.y;
}

// Eight running sums of 16 lanes fit a CPU's registers only with AVX-512. On other CPUs a vector is split into PARTS,
// and a hot loop runs once for each part.
#if NATIVE_CPU && !defined(__AVX512F__)
typedef float8 float_part;
#define PARTS 2
#else
typedef floatn float_part;
#define PARTS 1
#endif

// Unaligned loads. PoCL's vload16 is eight loads of two floats, which its compiler does not always join again.
#if NATIVE_CPU
typedef floatn unaligned_lanes __attribute__((aligned(4)));
typedef float_part unaligned_part __attribute__((aligned(4)));
#define load_lanes(at) ((floatn)*(global const unaligned_lanes *)(at))
#define load_part(at) ((float_part)*(global const unaligned_part *)(at))
#else
#define load_lanes(at) vload16(0, at)
#define load_part(at) vload16(0, at)
#endif

// At a multiple of LANES floats into a buffer. PoCL makes three stores of a vstore16.
INLINE void store_lanes(global float *at, floatn value) {
    *(global floatn *)at = value;
}

INLINE floatn gather(global const float *t, intn i) {
    return (float16)(t[i.s0], t[i.s1], t[i.s2], t[i.s3], t[i.s4], t[i.s5], t[i.s6], t[i.s7],
                     t[i.s8], t[i.s9], t[i.sa], t[i.sb], t[i.sc], t[i.sd], t[i.se], t[i.sf]);
}

// With CHANNELS == 1, fetch, load and store see one plane of a frame, which the launch's third dimension picks.
INLINE int item_plane(PlaneLayout shape) {
    return CHANNELS == 1 ? (int)get_global_id(2) * PLANE(shape) : 0;
}

INLINE Pixel grey(floatn value) {
    return rgba(value, value, value, 1.0f);
}

// Outside the picture, the nearest edge pixel.
INLINE floatn fetch_plane(global const float *plane, PlaneLayout shape, int x, int y) {
    global const float *row = plane + offset_of(shape, 0, clamp_index(y, 0, HEIGHT(shape) - 1));
    int last = WIDTH(shape) - 1;
    if (x >= 0 && x + LANES - 1 <= last) {
        return load_lanes(row + x);
    }
    intn xs = x + lane_numbers();
    floatn inside = load_lanes(row + clamp_index(x, -MARGIN, last));
    return xs < 0 ? (floatn)row[0] : xs > last ? (floatn)row[last] : inside;
}

// Outside the picture, the nearest edge pixel.
INLINE Pixel fetch(SOURCE frame, PlaneLayout shape, int x, int y) {
    int plane = PLANE(shape);
    if (CHANNELS == 1) {
        return grey(fetch_plane(frame + item_plane(shape), shape, x, y));
    }
    return rgba(fetch_plane(frame, shape, x, y), fetch_plane(frame + plane, shape, x, y),
                fetch_plane(frame + 2 * plane, shape, x, y),
                CHANNELS == 4 ? fetch_plane(frame + 3 * plane, shape, x, y) : (floatn)1.0f);
}

// The first lane is inside the picture; lanes past its right edge hold anything.
INLINE Pixel load(global const float *frame, PlaneLayout shape, int x, int y) {
    global const float *at = frame + item_plane(shape) + offset_of(shape, 0, y) + x;
    int plane = PLANE(shape);
    if (CHANNELS == 1) {
        return grey(load_lanes(at));
    }
    return rgba(load_lanes(at), load_lanes(at + plane), load_lanes(at + 2 * plane),
                CHANNELS == 4 ? load_lanes(at + 3 * plane) : (floatn)1.0f);
}

// `load` at so many rows further down. A run of these shares one address, where a run of loads would compute each anew.
INLINE Pixel load_below(SOURCE frame, PlaneLayout shape, int x, int y, int rows) {
    return load(frame + offset_of(shape, x, y) - MARGIN + (ptrdiff_t)rows * STRIDE(shape), shape, 0, 0);
}

// A hint that may point anywhere.
INLINE void prefetch_pixel(global const float *frame, PlaneLayout shape, int x, int y) {
    UNROLLED(plane, CHANNELS) {
        prefetch_line(frame + item_plane(shape) + plane * PLANE(shape) + offset_of(shape, x, y));
    }
}

// Each lane from a place of its own, inside the picture.
INLINE Pixel load_scattered(SOURCE frame, PlaneLayout shape, intn x, intn y) {
    intn at = y * STRIDE(shape) + MARGIN + x;
    int plane = PLANE(shape);
    return rgba(gather(frame, at), gather(frame + plane, at), gather(frame + 2 * plane, at),
                CHANNELS == 4 ? gather(frame + 3 * plane, at) : (floatn)1.0f);
}

// x is a multiple of LANES.
INLINE void store(global float *frame, PlaneLayout shape, int x, int y, Pixel p) {
    global float *at = frame + item_plane(shape) + offset_of(shape, x, y);
    int plane = PLANE(shape);
    store_lanes(at, p.r);
    if (CHANNELS > 1) {
        store_lanes(at + plane, p.g);
        store_lanes(at + 2 * plane, p.b);
    }
    if (CHANNELS == 4) {
        store_lanes(at + 3 * plane, p.a);
    }
}

// One pixel whatever the set, for code that is not written in lanes.
INLINE float4 fetch_one(SOURCE frame, PlaneLayout shape, int x, int y) {
    global const float *at = frame + offset_of(shape, clamp_index(x, 0, WIDTH(shape) - 1), clamp_index(y, 0, HEIGHT(shape) - 1));
    int plane = PLANE(shape);
    return (float4)(at[0], at[plane], at[2 * plane], CHANNELS == 4 ? at[3 * plane] : 1.0f);
}

INLINE void store_one(TARGET frame, PlaneLayout shape, int x, int y, float4 p) {
    global float *at = frame + offset_of(shape, x, y);
    int plane = PLANE(shape);
    at[0] = p.x;
    at[plane] = p.y;
    at[2 * plane] = p.z;
    if (CHANNELS == 4) {
        at[3 * plane] = p.w;
    }
}

// For resampling by 2. `evens` and `odds` pick alternate pixels from two consecutive vectors. They are written lane by
// lane, which compiles to one shuffle; joining two halves takes three. `first_doubled` and `second_doubled` repeat each
// lane of one vector, which gives two.
INLINE floatn evens(floatn p, floatn q) {
    return (floatn)(p.s0, p.s2, p.s4, p.s6, p.s8, p.sa, p.sc, p.se, q.s0, q.s2, q.s4, q.s6, q.s8, q.sa, q.sc, q.se);
}

INLINE floatn odds(floatn p, floatn q) {
    return (floatn)(p.s1, p.s3, p.s5, p.s7, p.s9, p.sb, p.sd, p.sf, q.s1, q.s3, q.s5, q.s7, q.s9, q.sb, q.sd, q.sf);
}

INLINE floatn first_doubled(floatn a) {
    return a.s0011223344556677;
}

INLINE floatn second_doubled(floatn a) {
    return a.s8899aabbccddeeff;
}

// From a plane of half the resolution, the cell that holds each lane's pixel.
INLINE floatn fetch_coarse(global const float *plane, PlaneLayout coarse, int x, int y) {
    floatn cells = fetch_plane(plane, coarse, x >> 1, y >> 1);
    return x & 1 ? cells.s0112233445566778 : first_doubled(cells);
}

// From a row of a plane of half the resolution, the four cells around each lane's pixel: the second holds the pixel,
// and the third is the next closest to it. x is even.
INLINE void fetch_cubic_taps(global const float *plane, PlaneLayout coarse, int x, int row, floatn *taps) {
    floatn cells = fetch_plane(plane, coarse, (x >> 1) - 2, row);
    taps[0] = cells.s31425364758697a8;
    taps[1] = cells.s2233445566778899;
    taps[2] = cells.s132435465768798a;
    taps[3] = cells.s0415263748596a7b;
}
