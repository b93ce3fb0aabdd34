// The geometry that the host gives every kernel. A plane is a buffer of one float for each pixel.

typedef int4 PlaneLayout;

#define WIDTH(shape) ((shape).x)
#define HEIGHT(shape) ((shape).y)
// Floats from one row of a plane to the next, and from one plane to the next.
#define STRIDE(shape) ((shape).z)
#define PLANE(shape) ((shape).w)

// Every row of a plane has MARGIN floats before it and is padded to a multiple of MARGIN. The margin and the padding
// may be read, but hold anything.
INLINE int offset_of(PlaneLayout shape, int x, int y) {
    return y * STRIDE(shape) + MARGIN + x;
}

// A CPU's own prefetcher follows a few rows at a time, not the dozens that some kernels walk along together.
INLINE void prefetch_line(global const float *at) {
#if NATIVE_CPU && LANES > 1 && defined(__clang__)
    __builtin_prefetch((const void *)(size_t)at, 0, 2);
#endif
}

INLINE int clamp_index(int value, int low, int high) {
    return value < low ? low : value > high ? high : value;
}

// The first pixel of this work-item, in a launch that has one for every LANES pixels.
INLINE int item_x(void) {
    return (int)get_global_id(0) * LANES;
}

INLINE int item_y(void) {
    return (int)get_global_id(1);
}

INLINE bool outside(PlaneLayout shape, int x, int y) {
    return x >= WIDTH(shape) || y >= HEIGHT(shape);
}
