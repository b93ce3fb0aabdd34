// Noise for what the lens has blurred. It depends on the seed and on the place in the whole picture alone.

#include "frame.cl"

#if LANES == 1
typedef uint bits;
#define as_bits as_uint
#else
typedef uint16 bits;
#define as_bits as_uint16
#endif

INLINE bits hashed(intn x, int y, int seed) {
    bits h = as_bits(x) * 0x9e3779b1u + (as_uint(y) * 0x85ebca77u + as_uint(seed) * 0xc2b2ae3du);
    h = (h ^ (h >> 16)) * 0x7feb352du;
    h = (h ^ (h >> 15)) * 0x846ca68bu;
    return h ^ (h >> 16);
}

// One byte of a hash, with a mean of 0 and a variance of 1.
INLINE floatn draw(bits h, int byte) {
    return (to_floatn(as_intn((h >> (8 * byte)) & 255u)) - 127.5f) * (1.0f / 73.9f);
}

// In linear light the noise is added to the square root of the value, as NoiseProfile measures it. It never takes a
// value below 0.
INLINE floatn with_noise(floatn value, floatn noise, bool linear) {
    floatn root = linear ? sqrt(lane_max(value, 0.0f)) : lane_max(value, 0.0f), change = lane_max(noise, -root);
    return value + (linear ? change * (2.0f * root + change) : change);
}

// `place` is the frame's corner in the whole picture, the seed, and whether the frame is in linear light. `deviations`
// are the standard deviations of grey noise at 1/8, 3/8, 5/8 and 7/8 of the way from black to white. `character` is the
// ratio of colour noise to grey noise, then the weight k of the filter (k, 1, k) that makes the grain coarser.
kernel void add_grain(PlaneLayout shape, SOURCE in, global const float *radii, int4 place, float4 deviations, float2 character, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    floatn grey = 0.0f, red = 0.0f, green = 0.0f;
    for (int i = 0; i < LOOP_COUNT(9); i++) {
        bits h = hashed(x + lane_numbers() + (place.x + i % 3), y + place.y + i / 3, place.z);
        float weight = (i % 3 == 1 ? 1.0f : character.y) * (i / 3 == 1 ? 1.0f : character.y);
        grey += weight * M_SQRT1_2_F * (draw(h, 0) + draw(h, 1));
        red += weight * character.x * 1.2247449f * draw(h, 2);
        green += weight * character.x * M_SQRT1_2_F * draw(h, 3);
    }
    Pixel before = load(in, shape, x, y), p = unpremultiplied(before);
    floatn level = saturated((p.r + p.g + p.b) * (1.0f / 3.0f)), quarters = 4.0f * (place.w ? sqrt(level) : level) - 0.5f;
    floatn deviation = deviations.x + (deviations.y - deviations.x) * saturated(quarters) +
                     (deviations.z - deviations.y) * saturated(quarters - 1.0f) + (deviations.w - deviations.z) * saturated(quarters - 2.0f);
    // Blurring over `area` pixels leaves about 1 / (1 + area) of the noise's variance. The rest is put back.
    floatn radius = load_lanes(radii + offset_of(shape, x, y)), area = M_PI_F * radius * radius;
    floatn amount = deviation * sqrt(area / (1.0f + area)) * (1.0f / (1.0f + 2.0f * character.y * character.y));
    p = rgba(with_noise(p.r, amount * (grey + red - green), place.w), with_noise(p.g, amount * (grey + 2.0f * green), place.w),
             with_noise(p.b, amount * (grey - red - green), place.w), p.a);
    store(out, shape, x, y, choose(amount > 0.0f, premultiplied(p), before));
}
