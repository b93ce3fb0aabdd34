// Between the samples that a file stores and the premultiplied floats that the effects work on.

#include "frame.cl"
#include "samples.cl"
#include "gain_weight.cl"

// How a buffer of samples is laid out. Its rows are padded to a multiple of MARGIN pixels.
typedef int4 Format;
#define BYTES(format) ((format).x)
#define STORED_CHANNELS(format) ((format).y)
#define ROW_PIXELS(format) ((format).z)
// For integer samples: whether the frame is in linear light, so that the tone curve has to be applied.
#define CURVED(format) ((format).w)
// For float samples: whether colour under an alpha of 0 is emission, such as a renderer's fire, and has to be kept.
#define GLOWS(format) (CHANNELS == 4 && (format).w)

// Sums and squares of values up to this stay finite.
#define BRIGHTEST 1e15f

INLINE float white_of(Format format) {
    return BYTES(format) == 1 ? 255.0f : BYTES(format) == 2 ? 65535.0f : 1.0f;
}

INLINE long first_sample(Format format, int x, int y) {
    return ((long)y * ROW_PIXELS(format) + x) * STORED_CHANNELS(format);
}

INLINE Pixel load_samples(global const uchar *samples, Format format, int x, int y) {
    long at = first_sample(format, x, y);
    int bytes = BYTES(format), channels = STORED_CHANNELS(format);
    floatn first = load_run(samples, bytes, at), white = white_of(format);
    if (channels == 1) {
        return rgba(first, first, first, white);
    }
    floatn last = CHANNELS == 4 && channels == 4 ? load_run(samples, bytes, at + 3 * LANES) : white;
    Pixel runs = rgba(first, load_run(samples, bytes, at + LANES), load_run(samples, bytes, at + 2 * LANES), last);
    return deinterleaved(runs, CHANNELS == 4 ? channels : 3);
}

INLINE void store_samples(global uchar *samples, Format format, int x, int y, Pixel p) {
    long at = first_sample(format, x, y);
    int bytes = BYTES(format);
    if (STORED_CHANNELS(format) == 1) {
        store_run(samples, bytes, at, p.r);
        return;
    }
    Pixel runs = interleaved(p, CHANNELS);
    store_run(samples, bytes, at, runs.r);
    store_run(samples, bytes, at + LANES, runs.g);
    store_run(samples, bytes, at + 2 * LANES, runs.b);
    if (CHANNELS == 4) {
        store_run(samples, bytes, at + 3 * LANES, runs.a);
    }
}

// `curve` is two tables of CURVE_STEPS + 2 entries: linear light by stored value, then stored value by the square root
// of linear light, which spends its entries on the dark end, where the curve bends. One over the brightest light
// that it holds comes last.
INLINE floatn interpolated(global const float *table, floatn unit) {
    floatn place = unit * CURVE_STEPS;
    intn index = to_intn(place);
    floatn below = gather(table, index);
    return below + (gather(table + 1, index) - below) * (place - to_floatn(index));
}

INLINE floatn to_linear(global const float *curve, floatn stored) {
    return interpolated(curve, saturated(stored));
}

INLINE floatn root_of(global const float *curve, floatn linear) {
    return sqrt(saturated(linear * curve[2 * (CURVE_STEPS + 2)]));
}

INLINE floatn to_stored(global const float *curve, floatn linear) {
    return interpolated(curve + CURVE_STEPS + 2, root_of(curve, linear));
}

// to_stored with one lookup in place of two, which is enough for 8 bits. A tone curve is close to a square root, so the
// slope from the nearest entry is taken as 1. For sRGB that is off by 0.015 of a level at most.
INLINE floatn to_stored_byte(global const float *curve, floatn linear) {
    floatn root = root_of(curve, linear);
    intn index = to_intn(root * CURVE_STEPS + 0.5f);
    return saturated(gather(curve + CURVE_STEPS + 2, index) + (root - to_floatn(index) * (1.0f / CURVE_STEPS)));
}

INLINE intn is_finite(Pixel p) {
    return (lane_abs(p.r) <= FLT_MAX) & (lane_abs(p.g) <= FLT_MAX) & (lane_abs(p.b) <= FLT_MAX)
         & (lane_abs(p.a) <= FLT_MAX);
}

INLINE floatn clamp_light(floatn value) {
    return lane_min(lane_max(value, -BRIGHTEST), BRIGHTEST);
}

// The largest half float. A render's brightest lights overflow from here to infinity.
#define OVERFLOWED 65504.0f

INLINE floatn finite_light(floatn value) {
    return value > FLT_MAX ? (floatn)OVERFLOWED : value;
}

// A blur would spread a NaN or a negative infinity, so the pixel above or below stands in for it.
INLINE Pixel repaired(Pixel p, global const uchar *samples, Format format, PlaneLayout shape, int x, int y) {
    if (any_lane(!is_finite(p))) {
        Pixel above = load_samples(samples, format, x, clamp_index(y - 1, 0, HEIGHT(shape) - 1));
        Pixel below = load_samples(samples, format, x, clamp_index(y + 1, 0, HEIGHT(shape) - 1));
        p = rgba(finite_light(p.r), finite_light(p.g), finite_light(p.b), p.a);
        p = choose(is_finite(p), p, choose(is_finite(above), above, choose(is_finite(below), below, transparent_pixel())));
    }
    return rgba(clamp_light(p.r), clamp_light(p.g), clamp_light(p.b), saturated(p.a));
}

INLINE floatn decoded_sample(floatn sample, Format format, global const float *curve) {
    if (!CURVED(format)) {
        return sample * (1.0f / white_of(format));
    }
    return BYTES(format) == 1 ? gather(curve, to_intn(sample) * (CURVE_STEPS / 255))
                              : to_linear(curve, sample * (1.0f / 65535.0f));
}

INLINE Pixel decoded(global const uchar *samples, Format format, global const float *curve, PlaneLayout shape, int x, int y) {
    Pixel p = load_samples(samples, format, x, y);
    if (BYTES(format) == 4) {
        p = repaired(p, samples, format, shape, x, y);
        return GLOWS(format) ? choose(p.a > 0.0f, premultiplied(p), p) : premultiplied(p);
    }
    return premultiplied(rgba(decoded_sample(p.r, format, curve), decoded_sample(p.g, format, curve),
                              decoded_sample(p.b, format, curve), p.a * (1.0f / white_of(format))));
}

// Which pixels are dithered, and the frame's corner in the whole picture.
typedef int4 Dither;
#define DITHERS(dither) ((dither).x)
#define BY_RADIUS(dither) ((dither).y)
#define CORNER_X(dither) ((dither).z)
#define CORNER_Y(dither) ((dither).w)

// The dither's range, in 8-bit levels. It is below 1, so that a value exactly on a level stays there.
#define DITHER_LEVELS 0.92f

// Dither has faded out at this gradient, in 8-bit levels across two pixels. On so steep a slope, bands are too narrow
// to show.
#define STEEP 1.5f

// The offset that is added before a value is truncated to an integer: 0.5, plus dither. Blur removes the noise that hid
// the steps between levels, so gentle slopes would show bands. They are dithered with the R2 sequence (Roberts, 2018).
INLINE floatn rounding(Pixel p, SOURCE in, PlaneLayout shape, int x, int y, Format format, Dither dither, global const float *radii) {
    floatn amount = DITHERS(dither) ? DITHER_LEVELS : 0.0f;
    if (BY_RADIUS(dither)) {
        amount *= smooth_ramp(1.0f, 3.0f, lane_abs(load_lanes(radii + offset_of(shape, x, y))));
    }
    if (!any_lane(amount > 0.0f)) {
        return 0.5f;
    }
    // The slope is judged by green. The square root stands in for the tone curve.
    floatn slope = lane_abs(fetch(in, shape, x + 1, y).g - fetch(in, shape, x - 1, y).g)
                 + lane_abs(fetch(in, shape, x, y + 1).g - fetch(in, shape, x, y - 1).g);
    floatn levels = CURVED(format) ? 127.5f / sqrt(lane_max(p.g, 1e-4f)) : (floatn)255.0f;
    amount *= 1.0f - smooth_ramp(0.5f * STEEP, STEEP, levels * slope);
    intn place = ((x + lane_numbers() + CORNER_X(dither)) & 4095) * 49471 + ((y + CORNER_Y(dither)) & 4095) * 37345;
    return 0.5f + amount * (to_floatn(place & 65535) * (1.0f / 65536.0f) - 0.5f);
}

INLINE floatn encoded_sample(floatn value, Format format, global const float *curve, floatn offset) {
    floatn stored = !CURVED(format) ? saturated(value) : BYTES(format) == 1 ? to_stored_byte(curve, value) : to_stored(curve, value);
    return stored * white_of(format) + offset;
}

INLINE Pixel encoded(Pixel p, Format format, global const float *curve, floatn offset) {
    if (BYTES(format) == 4) {
        // Dividing emission by a tiny alpha would give huge values, so such a pixel is stored with an alpha of 0.
        return GLOWS(format) ? choose(p.a > 1e-6f, unpremultiplied(p), rgba(p.r, p.g, p.b, 0.0f)) : unpremultiplied(p);
    }
    p = unpremultiplied(p);
    return rgba(encoded_sample(p.r, format, curve, offset), encoded_sample(p.g, format, curve, offset),
                encoded_sample(p.b, format, curve, offset), saturated(p.a) * white_of(format) + 0.5f);
}

kernel void decode(PlaneLayout shape, global const uchar *samples, Format format, global const float *curve, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        store(out, shape, x, y, decoded(samples, format, curve, shape, x, y));
    }
}

kernel void encode(PlaneLayout shape, SOURCE in, Format format, global const float *curve, Dither dither,
                   global const float *radii, global uchar *samples) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel p = load(in, shape, x, y);
        store_samples(samples, format, x, y, encoded(p, format, curve, rounding(p, in, shape, x, y, format, dither, radii)));
    }
}

// Like encode, but a pixel that no effect has changed gets its original samples, bit for bit. Premultiplying loses
// them. Colour under an alpha of 0 is not given back: no effect has seen it, so it would stay sharp.
kernel void encode_changes(PlaneLayout shape, SOURCE in, Format format, global const float *curve, Dither dither,
                           global const float *radii, global const uchar *original, global uchar *samples) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel now = load(in, shape, x, y), kept = load_samples(original, format, x, y);
    Pixel result = encoded(now, format, curve, rounding(now, in, shape, x, y, format, dither, radii));
    // Red alone rules out most pixels, and takes a third of the table lookups.
    floatn alpha = CHANNELS == 4 ? kept.a * (1.0f / white_of(format)) : (floatn)1.0f;
    if (BYTES(format) == 4 || any_lane(now.r == decoded_sample(kept.r, format, curve) * alpha)) {
        Pixel before = decoded(original, format, curve, shape, x, y);
        intn same = (now.r == before.r) & (now.g == before.g) & (now.b == before.b);
        if (CHANNELS == 4) {
            same &= (now.a == before.a) & (before.a > 0.0f);
        }
        result = choose(same & is_finite(kept), kept, result);
    }
    store_samples(samples, format, x, y, result);
}

kernel void convert_light(PlaneLayout shape, SOURCE in, global const float *curve, int linear, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = unpremultiplied(load(in, shape, x, y));
    p = linear ? rgba(to_linear(curve, p.r), to_linear(curve, p.g), to_linear(curve, p.b), p.a)
               : rgba(to_stored(curve, p.r), to_stored(curve, p.g), to_stored(curve, p.b), p.a);
    store(out, shape, x, y, premultiplied(p));
}
