// Predicts how much light each bright cell has lost to clipping, from its surroundings at five scales. It is a
// perceptron with one hidden layer and softsign activation; tools/fit_highlights.py has the same formulas.
#include "frame.cl"

#define SCALES 5
#define FEATURES (4 * SCALES + 1)

// The limit on a gain's natural logarithm. That is about 1100 times white, enough to turn the widest disc white.
#define MOST_LOG_GAIN 7.0f
#define MOST_LOG_TINT 2.0f

// A lane for each hidden unit. The lane after them is 1, for the output's bias. `tint` estimates a light's colour from
// the chroma at each scale, and last from how much more one channel has clipped than the others.
typedef struct {
    float16 features[FEATURES], bias, shoulder, core;
    float tint[16];
} LightWeights;

// Faster on a CPU than the built-in functions, which take care of NaN.
INLINE float larger(float a, float b) {
    return a > b ? a : b;
}

INLINE float limited(float value, float low, float high) {
    return -larger(-larger(value, low), -high);
}

INLINE float ramp_between(float low, float high, float value) {
    return limited((value - low) / (high - low), 0.0f, 1.0f);
}

INLINE float most_of(float4 colour) {
    return larger(colour.x, larger(colour.y, colour.z));
}

INLINE float grey_of(float4 colour) {
    return (colour.x + colour.y + colour.z) / 3.0f;
}

INLINE float log_gain(float16 hidden, float16 weights) {
    float16 terms = hidden * weights;
    float4 sums = terms.lo.lo + terms.lo.hi + terms.hi.lo + terms.hi.hi;
    return limited(sums.x + sums.y + sums.z + sums.w, -MAXFLOAT, MOST_LOG_GAIN);
}

// Each scale is half the one before, but the last is a quarter.
INLINE int halvings_of(int scale) {
    return scale < SCALES - 1 ? scale : SCALES;
}

INLINE int2 size_of(PlaneLayout grid, int scale) {
    return (grid.xy + (1 << halvings_of(scale)) - 1) >> halvings_of(scale);
}

// Bilinear, at a cell of the finest scale.
INLINE float8 surroundings_at(global const float8 *pyramid, PlaneLayout grid, int scale, int x, int y) {
    UNROLLED(finer, SCALES) {
        pyramid += finer < scale ? size_of(grid, finer).x * size_of(grid, finer).y : 0;
    }
    int2 size = size_of(grid, scale);
    int halvings = halvings_of(scale), left = x >> halvings, top = y >> halvings;
    int right = left + 1 < size.x, down = top + 1 < size.y ? size.x : 0;
    float across = (float)x / (1 << halvings) - left, share = (float)y / (1 << halvings) - top;
    global const float8 *at = pyramid + top * size.x + left;
    float8 above = at[0] + across * (at[right] - at[0]), below = at[down] + across * (at[down + right] - at[down]);
    return above + share * (below - above);
}

// `pyramid` is as ClippedLightEstimator describes it. A cell's gains are as in clipped_light.cl.
kernel void estimate_gains(PlaneLayout grid, global const float8 *restrict pyramid, global const LightWeights *restrict weights,
                           global float4 *restrict gains) {
    int x = (int)get_global_id(0), y = item_y(), cell = y * WIDTH(grid) + x;
    if (outside(grid, x, y)) {
        return;
    }
    float8 own = pyramid[cell];
    float4 widest = own.s3 == 0.0f ? own.lo : surroundings_at(pyramid, grid, SCALES - 1, x, y).lo;
    // An even surface gains nothing, however bright it is.
    float contrast = ramp_between(0.0f, 0.1f, most_of(own.lo) - most_of(widest));
    if (contrast == 0.0f) {
        gains[cell] = 0.0f;
        return;
    }
    float16 hidden = weights->bias;
    float4 tint = 0.0f;
    UNROLLED(scale, SCALES) {
        float8 around = surroundings_at(pyramid, grid, scale, x, y);
        float4 value = around.lo, clipped = around.hi;
        // How bright the pixels are that have not clipped.
        float glow = limited((1.02f * most_of(value) - most_of(clipped)) / (1.02f - most_of(clipped)), 0.0f, 1.0f);
        global const float16 *row = weights->features + 4 * scale;
        hidden += row[0] * sqrt(-most_of(-clipped)) + row[1] * sqrt(most_of(clipped)) + row[2] * glow
                + row[3] * (most_of(value) + most_of(-value));
        tint += weights->tint[scale] * (value - grey_of(value)) + (scale == 1 ? weights->tint[SCALES] : 0.0f) * (clipped - grey_of(clipped));
    }
    // Blue surroundings suggest a sky, where white is a cloud and no lamp.
    hidden += weights->features[FEATURES - 1] * (widest.z - widest.x);
    hidden /= 1.0f + (hidden < 0.0f ? -hidden : hidden);
    hidden.sc = 1.0f;

    // In daylight, the colour around a glint is that of the sea or the wall, and not a lamp's glow.
    tint = tint > MOST_LOG_TINT ? MOST_LOG_TINT : tint < -MOST_LOG_TINT ? -MOST_LOG_TINT : tint;
    tint = log_gain(hidden, weights->core) + ramp_between(0.8f, 0.6f, most_of(widest)) * tint;
    // In such bright surroundings, white is a cloud or snow, and its core gains nothing.
    float sky = ramp_between(0.62f, 0.75f, grey_of(widest));
    gains[cell] = contrast * contrast * (3.0f - 2.0f * contrast) * (float4)(own.s3, own.s777 * (1.0f - sky))
                * exp((float4)(log_gain(hidden, weights->shoulder), tint.xyz));
}
