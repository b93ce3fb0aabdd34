// Between the samples that a file stores and the premultiplied floats that the effects work on.

#include "frame.cl"
#include "samples.cl"

// How a buffer of samples is laid out. Its rows are padded to a multiple of MARGIN pixels.
typedef int4 Format;
#define BYTES(format) ((format).x)
#define STORED_CHANNELS(format) ((format).y)
#define ROW_PIXELS(format) ((format).z)
// Whether the tone curve lies between the samples and the frame.
#define CURVED(format) ((format).w)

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
    real first = load_run(samples, bytes, at), white = white_of(format);
    if (channels == 1) {
        return rgba(first, first, first, white);
    }
    real last = CHANNELS == 4 && channels == 4 ? load_run(samples, bytes, at + 3 * LANES) : white;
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
// of linear light, which spends its entries on the dark end, where the curve bends.
INLINE real interpolated(global const float *table, real unit) {
    real place = unit * CURVE_STEPS;
    whole index = to_whole(place);
    real below = gather(table, index);
    return below + (gather(table + 1, index) - below) * (place - to_real(index));
}

INLINE real to_linear(global const float *curve, real stored) {
    return interpolated(curve, saturated(stored));
}

INLINE real to_stored(global const float *curve, real linear) {
    return interpolated(curve + CURVE_STEPS + 2, sqrt(saturated(linear)));
}

INLINE whole is_finite(Pixel p) {
    return (magnitude(p.r) <= FLT_MAX) & (magnitude(p.g) <= FLT_MAX) & (magnitude(p.b) <= FLT_MAX)
         & (magnitude(p.a) <= FLT_MAX);
}

INLINE real tamed(real value) {
    return least(greatest(value, -BRIGHTEST), BRIGHTEST);
}

// A blur would spread a NaN or an infinity, so the pixel above or below stands in for it.
INLINE Pixel repaired(Pixel p, global const uchar *samples, Format format, Shape shape, int x, int y) {
    if (any_lane(!is_finite(p))) {
        Pixel above = load_samples(samples, format, x, limited(y - 1, 0, HEIGHT(shape) - 1));
        Pixel below = load_samples(samples, format, x, limited(y + 1, 0, HEIGHT(shape) - 1));
        p = choose(is_finite(p), p, choose(is_finite(above), above, choose(is_finite(below), below, nothing())));
    }
    return rgba(tamed(p.r), tamed(p.g), tamed(p.b), saturated(p.a));
}

INLINE real decoded_sample(real sample, Format format, global const float *curve) {
    if (!CURVED(format)) {
        return sample * (1.0f / white_of(format));
    }
    return BYTES(format) == 1 ? gather(curve, to_whole(sample) * (CURVE_STEPS / 255))
                              : to_linear(curve, sample * (1.0f / 65535.0f));
}

INLINE Pixel decoded(global const uchar *samples, Format format, global const float *curve, Shape shape, int x, int y) {
    Pixel p = load_samples(samples, format, x, y);
    if (BYTES(format) == 4) {
        return premultiplied(repaired(p, samples, format, shape, x, y));
    }
    return premultiplied(rgba(decoded_sample(p.r, format, curve), decoded_sample(p.g, format, curve),
                              decoded_sample(p.b, format, curve), p.a * (1.0f / white_of(format))));
}

INLINE real encoded_sample(real value, Format format, global const float *curve) {
    return (CURVED(format) ? to_stored(curve, value) : saturated(value)) * white_of(format) + 0.5f;
}

INLINE Pixel encoded(Pixel p, Format format, global const float *curve) {
    p = straight(p);
    if (BYTES(format) == 4) {
        return p;
    }
    return rgba(encoded_sample(p.r, format, curve), encoded_sample(p.g, format, curve),
                encoded_sample(p.b, format, curve), saturated(p.a) * white_of(format) + 0.5f);
}

kernel void decode(Shape shape, global const uchar *samples, Format format, global const float *curve, TARGET out) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        store(out, shape, x, y, decoded(samples, format, curve, shape, x, y));
    }
}

kernel void encode(Shape shape, SOURCE in, Format format, global const float *curve, global uchar *samples) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        store_samples(samples, format, x, y, encoded(load(in, shape, x, y), format, curve));
    }
}

// Like encode, but a pixel that no effect has changed gets its original samples, bit for bit. Premultiplying loses
// them.
kernel void encode_changes(Shape shape, SOURCE in, Format format, global const float *curve,
                           global const uchar *original, global uchar *samples) {
    int x = own_x(), y = own_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel now = load(in, shape, x, y), before = decoded(original, format, curve, shape, x, y);
    Pixel kept = load_samples(original, format, x, y);
    whole same = (now.r == before.r) & (now.g == before.g) & (now.b == before.b);
    if (CHANNELS == 4) {
        same &= now.a == before.a;
    }
    store_samples(samples, format, x, y, choose(same & is_finite(kept), kept, encoded(now, format, curve)));
}

kernel void relight(Shape shape, SOURCE in, global const float *curve, int linear, TARGET out) {
    int x = own_x(), y = own_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel p = straight(load(in, shape, x, y));
    p = linear ? rgba(to_linear(curve, p.r), to_linear(curve, p.g), to_linear(curve, p.b), p.a)
               : rgba(to_stored(curve, p.r), to_stored(curve, p.g), to_stored(curve, p.b), p.a);
    store(out, shape, x, y, premultiplied(p));
}
