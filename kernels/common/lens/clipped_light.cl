// Gives back the light that the camera has clipped, by the gains that ClippedLightEstimator has chosen for each cell of
// a coarse grid. This is inverse tone mapping with an expand map (Banterle et al., 2006).
#include "frame.cl"

// A cell holds four gains. The first is for the shoulder: bright pixels, clipped or not. The others are for the red,
// green and blue of the core, where all channels are near white.
#define CELL_FLOATS 4

// A pixel gains fully from a radius of this many cells, or of 2 pixels. In a large photo, less still looks sharp.
#define BLURRED_CELLS 1.25f

// `place` is the frame's corner in the whole picture, then the grid's columns and rows. `cells_a_pixel` scales from the
// picture to the grid. If `by_radius`, a pixel gains only as far as it will be blurred, so sharp ones keep their
// values. The thresholds are in linear light, and are those of tools/fit_highlights.py.
kernel void restore_light(PlaneLayout shape, SOURCE in, global const float *restrict gains, int4 place, float2 cells_a_pixel,
                          int by_radius, global const float *restrict radii, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    intn column = to_intn((to_floatn(x + place.x + lane_numbers()) + 0.5f) * cells_a_pixel.x);
    int row = clamp_index((int)((y + place.y + 0.5f) * cells_a_pixel.y), 0, place.w - 1);
#if LANES > 1
    // Most cells have no gain, and a frame that is changed in place need not even be read there.
    bool changes = in != out;
    for (int at = column.s0; at <= column.sf && !changes; at++) {
        float4 own = vload4(row * place.z + clamp_index(at, 0, place.z - 1), gains);
        changes = own.x != 0.0f || own.y != 0.0f || own.z != 0.0f || own.w != 0.0f;
    }
    if (!changes) {
        return;
    }
#endif
    Pixel p = load(in, shape, x, y);
    floatn top = brightest_of(p), bright = smooth_ramp(0.5f, 1.0f, top);
    float blurred = fmax(2.0f, BLURRED_CELLS / cells_a_pixel.x);
    floatn share = by_radius ? smooth_ramp(0.25f * blurred, blurred, lane_abs(load_lanes(radii + offset_of(shape, x, y)))) : (floatn)1.0f;
    // What is above white in a float picture was not clipped.
    share = top > 1.001f ? 0.0f : share;
    if (any_lane(bright * share > 0.0f)) {
        intn cell = CELL_FLOATS * (row * place.z + (column < place.z ? column : (intn)(place.z - 1)));
        floatn shoulder = 1.0f + share * bright * bright * bright * gather(gains, cell);
        floatn core = share * smooth_ramp(0.65f, 0.97f, lane_min(p.r, lane_min(p.g, p.b))) * smooth_ramp(0.85f, 0.97f, top);
        p = rgba(p.r * (shoulder + core * gather(gains + 1, cell)), p.g * (shoulder + core * gather(gains + 2, cell)),
                 p.b * (shoulder + core * gather(gains + 3, cell)), p.a);
    }
    store(out, shape, x, y, p);
}
