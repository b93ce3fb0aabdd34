// Turns a gain map that travels in a picture's alpha channel into a weight, and back.
//
// The stored alpha is logarithmic: 1 stands for the map's smallest gain, and each unit less for `stops` more. The
// weight is the gain over the largest gain, which is `span` stops above the smallest. So it never exceeds 1.

#include "frame.cl"

INLINE Pixel with_alpha(Pixel p, floatn alpha) {
    Pixel scaled = times(p, alpha / lane_max(p.a, 1e-30f));
    return rgba(scaled.r, scaled.g, scaled.b, alpha);
}

kernel void level_to_weight(PlaneLayout shape, SOURCE in, float span, float stops, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel p = load(in, shape, x, y);
        store(out, shape, x, y, with_alpha(p, exp2(lane_min((1.0f - p.a) * stops - span, 0.0f))));
    }
}

kernel void weight_to_level(PlaneLayout shape, SOURCE in, float span, float stops, TARGET out) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        Pixel p = load(in, shape, x, y);
        floatn above_smallest = lane_min(lane_max(log2(lane_max(p.a, 1e-30f)) + span, 0.0f), span);
        store(out, shape, x, y, with_alpha(p, 1.0f - above_smallest / stops));
    }
}
