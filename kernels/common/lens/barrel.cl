// Off the axis, the two ends of a lens's barrel cut into its aperture. They are circles around +c and -c, where c grows
// with the pixel's distance from the picture's centre, and both pass through the ends of the diameter across c. A cell
// at t keeps this share of its weight:
//
//     saturated(1 + (radius² - |t|² - 2 |t · c|) / (2 radius))
//
// Each pixel has its own c. Cells that are whole for all pixels of a work-item are summed as in a plain aperture.

#include "lens/aperture.cl"

// `xs` and `y` are c for each lane and for the top row, and `step` is what a cell adds to it. c is `middle` in the
// work-item's middle, and t · c differs from that by at most `slack`.
typedef struct {
    real xs;
    float y, step, radius, slack;
    float2 middle;
} Barrel;

// From the picture's centre in cells, c for each cell from there, and the radius.
INLINE Barrel barrel_at(float4 given, int x, int top) {
    Barrel barrel;
    barrel.step = given.z;
    barrel.radius = given.w;
    barrel.xs = (to_real(x + lane_numbers()) - given.x) * given.z;
    barrel.y = (top - given.y) * given.z;
    float2 half_size = 0.5f * (float2)(LANES - 1, TILE_HEIGHT - 1);
    barrel.middle = ((float2)(x, top) + half_size - given.xy) * given.z;
    barrel.slack = (given.w + 1.0f) * given.z * sqrt(half_size.x * half_size.x + half_size.y * half_size.y) + 1e-3f;
    return barrel;
}

// In the column dx: the first row that can have any weight, the first and the last that are whole, and the last with any.
INLINE int4 rows_within(Barrel barrel, int dx) {
    float room = barrel.radius * barrel.radius - dx * dx + barrel.middle.y * barrel.middle.y;
    float any = room + 2.0f * (barrel.radius + barrel.slack), all = room - 2.0f * barrel.slack, lean = 2.0f * dx * barrel.middle.x;
    float4 squares = (float4)(any - lean, any + lean, all - lean, all + lean);
    float4 halves = squares > 0.0f ? sqrt(squares > 0.0f ? squares : 0.0f) : -APRON;
    float4 tops = (float4)(-1.0f, 1.0f, -1.0f, 1.0f) * barrel.middle.y - halves, bottoms = tops + 2.0f * halves;
    // Shifted, so that cutting off rounds down.
    float4 ends = (float4)(tops.x > tops.y ? tops.x : tops.y, tops.z > tops.w ? tops.z : tops.w,
                           bottoms.z < bottoms.w ? bottoms.z : bottoms.w, bottoms.x < bottoms.y ? bottoms.x : bottoms.y);
    return convert_int4(ends + 4.0f * APRON) + (int4)(1, 1, 0, 0) - 4 * APRON;
}

INLINE void add_cut_cell(global const float *centre, ptrdiff_t stride, Barrel barrel, int dx, int dy, float weight, bool counts,
                         real *sums, real *totals) {
    float scale = weight / barrel.radius, turn = scale * dy * barrel.step;
    float open = weight + 0.5f * scale * (barrel.radius * barrel.radius - dx * dx - dy * dy);
    real lean = scale * dx * barrel.xs + scale * dy * barrel.y;
    global const float *at = centre + dx + dy * stride;
#pragma unroll
    for (int row = 0; row < TILE_HEIGHT; row++) {
        real share = least(greatest(open - magnitude(lean + row * turn), 0.0f), weight);
        sums[row] += share * load_lanes(at + row * stride);
        if (counts) {
            totals[row] += share;
        }
    }
}

INLINE void sum_cut(global const float *centre, int stride, global const Bar *bars, int bar_count, int pair_count, Barrel barrel,
                    bool counts, real *sums, real *totals) {
    float whole_cells = 0.0f;
    for (int i = 0; i < bar_count; i++) {
        Bar bar = bars[i], inner = bar;
        int4 rows = rows_within(barrel, bar.dx);
        inner.top = rows.y > bar.top ? rows.y : bar.top;
        inner.bottom = rows.z < bar.bottom ? rows.z : bar.bottom;
        inner.above = rows.y < bar.top ? bar.above : 0.0f;
        inner.below = rows.z > bar.bottom ? bar.below : 0.0f;
        int first = rows.x > bar.top - 1 ? rows.x : bar.top - 1, last = rows.w < bar.bottom + 1 ? rows.w : bar.bottom + 1;
        int done_from = last + 1, done = 0;
        if (inner.bottom - inner.top >= TILE_HEIGHT - 2) {
            add_bar(centre, stride, inner, sums);
            whole_cells += (inner.bottom - inner.top + 1) * inner.weight + inner.above + inner.below;
            done_from = inner.top - (rows.y < bar.top);
            done = inner.bottom + (rows.z > bar.bottom) + 1 - done_from;
        }
        for (int turn = first; turn <= last - done; turn++) {
            int dy = turn < done_from ? turn : turn + done;
            float weight = dy < bar.top ? bar.above : dy > bar.bottom ? bar.below : bar.weight;
            add_cut_cell(centre, stride, barrel, bar.dx, dy, weight, counts, sums, totals);
        }
    }
    global const Pair *pairs = (global const Pair *)(bars + bar_count);
    int4 rows = 0;
    for (int i = 0; i < pair_count; i++) {
        Pair pair = pairs[i];
        if (i == 0 || pair.dx != pairs[i - 1].dx) {
            rows = rows_within(barrel, pair.dx);
        }
        if (pair.dy >= rows.y && pair.dy < rows.z) {
            add_pairs(centre, stride, pairs + i, 1, sums);
            whole_cells += pair.upper + pair.lower;
        } else {
            for (int dy = pair.dy > rows.x ? pair.dy : rows.x; dy <= pair.dy + 1 && dy <= rows.w; dy++) {
                add_cut_cell(centre, stride, barrel, pair.dx, dy, dy == pair.dy ? pair.upper : pair.lower, counts, sums, totals);
            }
        }
    }
#pragma unroll
    for (int row = 0; row < TILE_HEIGHT && counts; row++) {
        totals[row] += whole_cells;
    }
}

// The first plane also finds the scales that make each pixel's weights add up to 1 again.
INLINE void sum_in_barrel(global const float *centre, int stride, global const Bar *bars, int bar_count, int pair_count, Barrel barrel,
                          bool first, real *sums, real *scales) {
    real totals[TILE_HEIGHT];
#pragma unroll
    for (int row = 0; row < TILE_HEIGHT; row++) {
        sums[row] = totals[row] = 0.0f;
    }
    if (NATIVE_CPU && !first) {
        sum_cut(centre, stride, bars, bar_count, pair_count, barrel, false, sums, totals);
    } else {
        sum_cut(centre, stride, bars, bar_count, pair_count, barrel, true, sums, totals);
    }
#pragma unroll
    for (int row = 0; row < TILE_HEIGHT; row++) {
        scales[row] = first ? (totals[row] == 1.0f ? 1.0f : 1.0f / greatest(totals[row], 1e-12f)) : scales[row];
        sums[row] *= scales[row];
    }
}
