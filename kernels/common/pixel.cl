// Arithmetic on pixels. The set's frame.cl has defined `floatn`: one float, or one for each of LANES neighbours.

#define INLINE static inline __attribute__((always_inline))

// UNROLLED(i, count) { ... } counts i up from 0, unrolled so that arrays stay in registers. llvmpipe takes a minute to
// compile a few hundred vector loads and ignores `nounroll`, so there LOOP_COUNT hides a loop's count from the
// compiler.
#if NATIVE_CPU || LANES == 1
#define LOOP_COUNT(count) (count)
#define UNROLLED(i, count) _Pragma("unroll") for (int i = 0; i < (count); i++)
#else
#define LOOP_COUNT(count) ((count) + (int)get_local_id(2))
#define UNROLLED(i, count) for (int i = 0; i < LOOP_COUNT(count); i++)
#endif

// Unrolled everywhere, for the innermost loops: llvmpipe gives a work-item only 65,535 iterations of all its loops.
#define ALWAYS_UNROLLED(i, count) _Pragma("unroll") for (int i = 0; i < (count); i++)

// The part `index` of a floatn, as a float_part; see PARTS in frame.cl.
#define PART(lanes, index) (((float_part *)&(lanes))[index])

// Premultiplied by alpha. With CHANNELS == 3 nothing stores alpha, and the compiler drops its arithmetic.
typedef struct {
    floatn r, g, b, a;
} Pixel;

INLINE Pixel rgba(floatn r, floatn g, floatn b, floatn a) {
    Pixel p;
    p.r = r;
    p.g = g;
    p.b = b;
    p.a = a;
    return p;
}

INLINE Pixel transparent_pixel(void) {
    return rgba(0.0f, 0.0f, 0.0f, 0.0f);
}

INLINE Pixel plus(Pixel p, Pixel q) {
    return rgba(p.r + q.r, p.g + q.g, p.b + q.b, p.a + q.a);
}

INLINE Pixel times(Pixel p, floatn k) {
    return rgba(p.r * k, p.g * k, p.b * k, p.a * k);
}

// sum + k p
INLINE Pixel add_weighted(Pixel sum, Pixel p, floatn k) {
    return rgba(sum.r + p.r * k, sum.g + p.g * k, sum.b + p.b * k, sum.a + p.a * k);
}

// Exactly p at t = 0 and exactly q at t = 1, which mix() does not promise.
INLINE Pixel blend(Pixel p, Pixel q, floatn t) {
    return add_weighted(times(p, 1.0f - t), q, t);
}

INLINE Pixel choose(intn condition, Pixel yes, Pixel no) {
    return rgba(condition ? yes.r : no.r, condition ? yes.g : no.g, condition ? yes.b : no.b, condition ? yes.a : no.a);
}

// These are single instructions on a CPU; the built-in fmin and fmax pay for their treatment of NaN.
INLINE floatn lane_min(floatn a, floatn b) {
    return a < b ? a : b;
}

INLINE floatn lane_max(floatn a, floatn b) {
    return a > b ? a : b;
}

INLINE floatn lane_abs(floatn a) {
    return as_floatn(as_intn(a) & 0x7fffffff);
}

// Into 0..1; NaN becomes 0.
INLINE floatn saturated(floatn a) {
    return lane_min(lane_max(a, 0.0f), 1.0f);
}

// smoothstep, and a plain step where low == high.
INLINE floatn smooth_ramp(float low, float high, floatn value) {
    floatn t = high > low ? saturated((value - low) / (high - low)) : (value > low ? (floatn)1.0f : (floatn)0.0f);
    return t * t * (3.0f - 2.0f * t);
}

INLINE Pixel premultiplied(Pixel p) {
    return CHANNELS == 3 ? p : rgba(p.r * p.a, p.g * p.a, p.b * p.a, p.a);
}

INLINE Pixel unpremultiplied(Pixel p) {
    floatn k = p.a > 1e-20f ? 1.0f / p.a : 0.0f;
    return CHANNELS == 3 ? p : rgba(p.r * k, p.g * k, p.b * k, p.a);
}

// Without fused multiply-adds, so that every device rounds alike and decides thresholds and ties the same way.
INLINE floatn luma(Pixel p, float red, float green, float blue) {
#pragma OPENCL FP_CONTRACT OFF
    return p.r * red + p.g * green + p.b * blue;
}

INLINE floatn brightest_of(Pixel p) {
    return lane_max(p.r, lane_max(p.g, p.b));
}
