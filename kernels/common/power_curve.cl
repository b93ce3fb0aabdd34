// The hexagon's brightness setting: the blur runs on the colour raised to a power of up to 10. That would exceed a
// float's range, so the picture's peak is mapped to 2^OCTAVES. Below 2^-OCTAVES the curve continues linearly, so that
// dark values do not underflow.

#include "frame.cl"

#define OCTAVES 100.0f

kernel void column_peaks(PlaneLayout shape, SOURCE in, global float *peaks) {
    int x = item_x();
    if (outside(shape, x, 0)) {
        return;
    }
    floatn peak = 1.0f;
    for (int y = item_y(); y < HEIGHT(shape); y += PEAK_ROWS) {
        Pixel p = unpremultiplied(load(in, shape, x, y));
        peak = lane_max(brightest_of(p), peak);
    }
    peaks[get_global_id(0) * PEAK_ROWS + item_y()] = reduce_max(x + lane_numbers() < WIDTH(shape) ? peak : 1.0f);
}

// Leaves the greatest of each `run` values.
kernel void fewer_peaks(PlaneLayout shape, global const float *peaks, int count, int run, global float *fewer) {
    int first = get_global_id(0) * run;
    if (first < count) {
        float peak = 1.0f;
        for (int i = first; i < min(first + run, count); i++) {
            peak = fmax(peak, peaks[i]);
        }
        fewer[get_global_id(0)] = peak;
    }
}

INLINE floatn raised(floatn value, float power, float peak_octave) {
    floatn below_peak = log2(lane_max(value, FLT_MIN)) - peak_octave;
    floatn octave = lane_max(OCTAVES + power * below_peak, below_peak + 2.0f * OCTAVES / power - OCTAVES);
    return value > 0.0f ? exp2(power < 1.0f ? power * below_peak : octave) : 0.0f;
}

INLINE floatn lowered(floatn value, float power, float peak_octave) {
    floatn octave = log2(lane_max(value, FLT_MIN));
    floatn below_peak = power < 1.0f ? octave / power
                                   : lane_min((octave - OCTAVES) / power, octave + OCTAVES - 2.0f * OCTAVES / power);
    return value > 0.0f ? exp2(below_peak + peak_octave) : 0.0f;
}

kernel void raise_colour(PlaneLayout shape, SOURCE in, global const float *peak, float power, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel p = unpremultiplied(load(in, shape, x, y));
        float top = log2(*peak);
        p = rgba(raised(p.r, power, top), raised(p.g, power, top), raised(p.b, power, top), p.a);
        store(out, shape, x, y, premultiplied(p));
    }
}

kernel void lower_colour(PlaneLayout shape, SOURCE in, SOURCE original, global const float *radii, global const float *peak,
                         int masked, float power, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel p = unpremultiplied(load(in, shape, x, y));
        float top = log2(*peak);
        p = rgba(lowered(p.r, power, top), lowered(p.g, power, top), lowered(p.b, power, top), p.a);
        intn sharp = masked ? load_lanes(radii + offset_of(shape, x, y)) == 0.0f : (intn)0;
        store(out, shape, x, y, choose(sharp, load(original, shape, x, y), premultiplied(p)));
    }
}
