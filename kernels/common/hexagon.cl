// A hexagon as three rhombi, spanned by three lines from its centre (White and Barré-Brisebois, 2011):
//
//     pass 1, two outputs:  A = line(in, e0)    B = A + line(in, e1)
//     pass 2:               out = (line(A, e1) + line(B, e2)) / 3
//
// MASKED says whether the radius varies. If it does not, `radii` is not read.

#include "frame.cl"

// A line is a list of the pixels that its bilinear taps touch, in order from the centre. The list ends with a start
// beyond any radius.
typedef struct {
    int dx, dy;
    float weight;
    // How far along the line the step that this pixel belongs to begins.
    float start;
} Tap;

typedef global const Tap *Line;

// The unsigned radius; 0 in the lanes past the right edge, which must not lengthen the loops.
INLINE real radius_at(global const float *radii, Shape shape, int x, int y) {
    return x + lane_numbers() < WIDTH(shape) ? magnitude(load_lanes(radii + offset_of(shape, x, y))) : 0.0f;
}

// The host has cut the weights to the radius and normalised them.
INLINE Pixel even_line(SOURCE in, Shape shape, int x, int y, Line tap) {
    Pixel sum = nothing();
    for (; tap->start < MAXFLOAT; tap++) {
        sum = weigh_in(sum, fetch(in, shape, x + tap->dx, y + tap->dy), tap->weight);
    }
    return sum;
}

// Each pixel counts by its own radius, which keeps a sharp subject out of the blur around it.
INLINE Pixel masked_line(SOURCE in, global const float *radii, Shape shape, int x, int y, Line tap) {
    real radius = radius_at(radii, shape, x, y);
    float longest = greatest_lane(radius);
    Pixel centre = load(in, shape, x, y);
    // A line shorter than its first step is topped up with the centre, so that the blur fades in from radius 0.
    real total = greatest(1.0f - radius, 0.0f) * radius;
    Pixel sum = times(centre, total);
    for (; tap->start < longest; tap++) {
        int tap_x = x + tap->dx, tap_y = y + tap->dy;
        real weight = tap->weight * saturated(radius - tap->start) * magnitude(fetch_plane(radii, shape, tap_x, tap_y));
        sum = weigh_in(sum, fetch(in, shape, tap_x, tap_y), weight);
        total += weight;
    }
    return choose(total > 1e-12f, times(sum, 1.0f / total), centre);
}

INLINE Pixel line(SOURCE in, global const float *radii, Shape shape, int x, int y, Line taps) {
    return MASKED ? masked_line(in, radii, shape, x, y, taps) : even_line(in, shape, x, y, taps);
}

// Bit for bit, which the mean of three copies is not.
INLINE Pixel keep_sharp(Pixel blurred, SOURCE original, global const float *radii, Shape shape, int x, int y) {
    return MASKED ? choose(radius_at(radii, shape, x, y) > 0.0f, blurred, load(original, shape, x, y)) : blurred;
}

kernel void both_targets(Shape shape, SOURCE in, global const float *radii, Line e0, Line e1, TARGET a, TARGET b) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        Pixel first = line(in, radii, shape, x, y, e0);
        store(a, shape, x, y, first);
        store(b, shape, x, y, plus(first, line(in, radii, shape, x, y, e1)));
    }
}

kernel void first_target(Shape shape, SOURCE in, global const float *radii, Line e0, TARGET a) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        store(a, shape, x, y, line(in, radii, shape, x, y, e0));
    }
}

kernel void second_target(Shape shape, SOURCE in, SOURCE a, global const float *radii, Line e1, TARGET b) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        store(b, shape, x, y, plus(load(a, shape, x, y), line(in, radii, shape, x, y, e1)));
    }
}

kernel void join_rhombi(Shape shape, SOURCE in, SOURCE a, SOURCE b, global const float *radii, Line e1, Line e2,
                        TARGET out) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        Pixel sum = plus(line(a, radii, shape, x, y, e1), line(b, radii, shape, x, y, e2));
        store(out, shape, x, y, keep_sharp(times(sum, 1.0f / 3.0f), in, radii, shape, x, y));
    }
}

// B holds two lines; this is for looking at it.
kernel void halve(Shape shape, SOURCE in, TARGET out) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        store(out, shape, x, y, times(load(in, shape, x, y), 0.5f));
    }
}

// Brightness: the blur runs on a power of the colour, up to the 10th. To fit a float, the picture's peak is raised to
// 2^OCTAVES, and what would fall below 2^-OCTAVES goes on at the first power. Both are the same for the whole picture.
#define OCTAVES 100.0f

kernel void column_peaks(Shape shape, SOURCE in, global float *peaks) {
    int x = own_x();
    if (outside(shape, x, 0)) {
        return;
    }
    real peak = 1.0f;
    for (int y = own_y(); y < HEIGHT(shape); y += PEAK_ROWS) {
        Pixel p = straight(load(in, shape, x, y));
        peak = greatest(brightest_of(p), peak);
    }
    peaks[get_global_id(0) * PEAK_ROWS + own_y()] = greatest_lane(x + lane_numbers() < WIDTH(shape) ? peak : 1.0f);
}

// Leaves the greatest of each `run` values.
kernel void fewer_peaks(Shape shape, global const float *peaks, int count, int run, global float *fewer) {
    int first = get_global_id(0) * run;
    if (first < count) {
        float peak = 1.0f;
        for (int i = first; i < min(first + run, count); i++) {
            peak = fmax(peak, peaks[i]);
        }
        fewer[get_global_id(0)] = peak;
    }
}

INLINE real raised(real value, float power, float peak_octave) {
    real below_peak = log2(greatest(value, FLT_MIN)) - peak_octave;
    real octave = greatest(OCTAVES + power * below_peak, below_peak + 2.0f * OCTAVES / power - OCTAVES);
    return value > 0.0f ? exp2(power < 1.0f ? power * below_peak : octave) : 0.0f;
}

INLINE real lowered(real value, float power, float peak_octave) {
    real octave = log2(greatest(value, FLT_MIN));
    real below_peak = power < 1.0f ? octave / power
                                   : least((octave - OCTAVES) / power, octave + OCTAVES - 2.0f * OCTAVES / power);
    return value > 0.0f ? exp2(below_peak + peak_octave) : 0.0f;
}

kernel void raise_colour(Shape shape, SOURCE in, global const float *peak, float power, TARGET out) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        Pixel p = straight(load(in, shape, x, y));
        float top = log2(*peak);
        p = rgba(raised(p.r, power, top), raised(p.g, power, top), raised(p.b, power, top), p.a);
        store(out, shape, x, y, premultiplied(p));
    }
}

kernel void lower_colour(Shape shape, SOURCE in, SOURCE original, global const float *radii, global const float *peak,
                         float power, TARGET out) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        Pixel p = straight(load(in, shape, x, y));
        float top = log2(*peak);
        p = rgba(lowered(p.r, power, top), lowered(p.g, power, top), lowered(p.b, power, top), p.a);
        store(out, shape, x, y, keep_sharp(premultiplied(p), original, radii, shape, x, y));
    }
}
