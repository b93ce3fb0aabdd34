// Splits each pixel of a soft edge into a front and a back sample. The edge comes from an alpha matte, or from a depth
// map whose outlines are only roughly known; see SoftEdges.java.
#include "lens/samples.cl"
#include "unmix.cl"

// Where the pixels of a work-item lie in the grid of the soft edges, for bilinear reads.
typedef struct {
    intn left, right;
    floatn across;
    int top, bottom;
    float down;
} GridTaps;

// `place` is the frame's corner in the whole picture, then that of the uploaded cells in the whole grid.
INLINE GridTaps grid_taps(PlaneLayout grid, int4 place, float2 cells_a_pixel, int x, int y) {
    floatn column = lane_max((to_floatn(x + place.x + lane_numbers()) + 0.5f) * cells_a_pixel.x - 0.5f, 0.0f);
    float row = fmax((y + place.y + 0.5f) * cells_a_pixel.y - 0.5f, 0.0f);
    intn left = to_intn(column) - place.z, last = WIDTH(grid) - 1;
    GridTaps taps;
    taps.left = left < last ? left : last;
    taps.right = left < last ? left + 1 : last;
    taps.across = column - to_floatn(to_intn(column));
    taps.top = offset_of(grid, 0, clamp_index((int)row - place.w, 0, HEIGHT(grid) - 1));
    taps.bottom = offset_of(grid, 0, clamp_index((int)row - place.w + 1, 0, HEIGHT(grid) - 1));
    taps.down = row - (int)row;
    return taps;
}

INLINE floatn read_grid(global const float *plane, GridTaps taps) {
    floatn rows[2];
    UNROLLED(i, 2) {
        global const float *row = plane + (i == 0 ? taps.top : taps.bottom);
        floatn left = gather(row, taps.left);
        rows[i] = left + taps.across * (gather(row, taps.right) - left);
    }
    return rows[0] + taps.down * (rows[1] - rows[0]);
}

// The radius of one side of an edge. Where three surfaces meet, one of them is the front of some cells and the back of
// others. Each cell counts by how much of it the side covers, so that a surface which is not there adds nothing.
INLINE floatn read_side(global const float *radii, global const float *alpha, bool is_front, GridTaps taps) {
    floatn sum = 0.0f, total = 0.0f;
    for (int i = 0; i < LOOP_COUNT(4); i++) {
        int row = i & 2 ? taps.bottom : taps.top;
        intn column = i & 1 ? taps.right : taps.left;
        floatn covered = gather(alpha + row, column);
        floatn weight = (i & 1 ? taps.across : 1.0f - taps.across) * (i & 2 ? taps.down : 1.0f - taps.down);
        weight *= (is_front ? covered : 1.0f - covered) + 1e-4f;
        sum += weight * gather(radii + row, column);
        total += weight;
    }
    return sum / total;
}

// A coverage that is closer than this to 0 or 1 counts as that.
#define ALMOST_PURE 0.02f
// In pixels of radius: two sides that differ by less look alike, and need no splitting.
#define LEAST_STEP 1.0f

// Enlarges the grid's alpha into a plane of coverage, as unmix.cl takes it.
kernel void enlarge_coverage(PlaneLayout shape, global const float *restrict radii, PlaneLayout grid, int4 place, float2 cells_a_pixel,
                             global const float *restrict valid, global const float *restrict alpha, global const float *restrict near,
                             global const float *restrict far, global float *restrict coverage) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    floatn result = -1.0f;
    // Most work-items are far from any edge. If the grid is no finer than the picture, three vector loads show that.
    // The cell of a pixel decides for it, so that the result does not depend on the work-item's other pixels.
    int column = (int)((x + place.x + 0.5f) * cells_a_pixel.x) - place.z, row = (int)((y + place.y + 0.5f) * cells_a_pixel.y) - place.w;
    intn own = to_intn((to_floatn(x + place.x + lane_numbers()) + 0.5f) * cells_a_pixel.x) - place.z;
    intn wanted = (fetch_plane(valid, grid, column, row) > 0.0f) & (to_floatn(lane_numbers()) < LANES * cells_a_pixel.x + 1.0f);
    if (any_lane(wanted)) {
        wanted &= fetch_plane(far, grid, column, row) - fetch_plane(near, grid, column, row) > LEAST_STEP;
    }
    if (cells_a_pixel.x > 1.0f || any_lane(wanted)) {
        own = offset_of(grid, 0, clamp_index(row, 0, HEIGHT(grid) - 1)) + (own < WIDTH(grid) ? own : (intn)(WIDTH(grid) - 1));
        wanted = gather(far, own) - gather(near, own) > LEAST_STEP;
        GridTaps taps = grid_taps(grid, place, cells_a_pixel, x, y);
        floatn a = read_grid(alpha, taps), front = read_side(near, alpha, true, taps), back = read_side(far, alpha, false, taps);
        a = a < ALMOST_PURE ? 0.0f : a > 1.0f - ALMOST_PURE ? 1.0f : a;
        // A pixel that has neither side's radius belongs to a third surface, or has been painted over.
        floatn radius = load_lanes(radii + offset_of(shape, x, y));
        intn fits = lane_min(lane_abs(radius - front), lane_abs(radius - back)) < 0.5f + 0.25f * (back - front);
        result = wanted & (read_grid(valid, taps) > 0.999f) & fits & (back - front > LEAST_STEP) ? a : result;
    }
    store_lanes(coverage + offset_of(shape, x, y), result);
}

// A depth map's alpha is a rough guess, and gains from being corrected by hue. A matte's does not.
#define DEPTH_SHADING 0.7f

// Replaces the samples of the soft pixels. Under a matte the front is sharp and the back has the pixel's radius;
// otherwise the grid has both radii.
kernel void split_soft_edges(PlaneLayout shape, SOURCE in, global const float *restrict radii, global const float *restrict coverage,
                             float uncertainty, PlaneLayout coarse, global const float *restrict sides, int has_grid, PlaneLayout grid,
                             int4 place, float2 cells_a_pixel, global const float *restrict grid_alpha, global const float *restrict near,
                             global const float *restrict far,
                             global float *restrict samples) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    floatn alpha = load_lanes(coverage + offset_of(shape, x, y));
    intn soft = is_soft(alpha) & (x + lane_numbers() < WIDTH(shape));
    if (!any_lane(soft)) {
        return;
    }
    floatn front_radius = 0.0f, back_radius = load_lanes(radii + offset_of(shape, x, y));
    if (has_grid) {
        GridTaps taps = grid_taps(grid, place, cells_a_pixel, x, y);
        front_radius = read_side(near, grid_alpha, true, taps);
        back_radius = read_side(far, grid_alpha, false, taps);
    }
    Pixel mixed = load(in, shape, x, y), behind = unmix(mixed, &alpha, uncertainty, has_grid ? DEPTH_SHADING : 0.0f, sides, coarse, x, y);
    floatn share = lane_min(lane_max(1.0f - alpha, HIDDEN_SHARE), 1.0f - HIDDEN_SHARE);
    // The front is what the back leaves of the pixel, so that the two samples mix back into it.
    Pixel before = add_weighted(mixed, add_weighted(mixed, behind, -1.0f), share / (1.0f - share));

    floatn old_share = fetch_share(samples, shape, x, y);
    Sample front = fetch_front(samples, shape, x, y, old_share), back = fetch_back(samples, shape, x, y, old_share);
    store_sample(samples, FRONT, shape, x, y, sample_of(choose(soft, before, front.colour), soft ? front_radius : front.radius, 0.0f));
    store_back(samples, shape, x, y, sample_of(choose(soft, behind, back.colour), soft ? back_radius : back.radius, soft ? share : old_share));
}
