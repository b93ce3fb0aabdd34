// Optical vignetting: off the axis, the two ends of a lens's barrel clip its aperture to a cat's eye. They are modelled
// as two circles around +c and -c. The vector c grows with the pixel's offset from the picture's centre. Both circles
// pass through the ends of the aperture's diameter at right angles to c. A cell at offset t keeps this share of its
// weight:
//
//     saturated(1 + (radius² - |t|² - 2 |t · c|) / (2 radius))
//
// Each pixel has its own c. Cells that no pixel of a work-item clips are summed as long runs; see run_sums.cl. For the
// other cells, the share costs more than the sum, so it is computed once for all planes.

#include "lens/planes.cl"
#include "lens/run_sums.cl"

// One slice's entry in the table: where its runs start, and how many there are. `radius` is in cells. c grows by `step`
// for each cell from the picture's centre.
typedef struct {
    int start, reach, runs;
    float radius, step;
} Aperture;

// Cells of one weight down a column, and the weights of the two cells at its ends.
typedef struct {
    int dx, top, bottom;
    float weight, above, below;
} Run;

// `xs` is the x of c in each lane, and `y` its y in the top row. `middle` is c at the middle of the work-item's pixels.
// For any of those pixels, t · c differs from t · middle by at most `slack`.
typedef struct {
    floatn xs;
    float y, step, radius, slack;
    float2 middle;
} Vignette;

// A CPU queues up to this many clipped cells and long runs. It then adds them in one loop, with its sums in registers.
#define MOST_CELLS (NATIVE_CPU && LANES > 1 ? 16 : 1)
#define MOST_LONG_RUNS (NATIVE_CPU && LANES > 1 ? 64 : 1)

// The sums of a tile's planes, and last that of the weights. `skipped` has a bit for each plane that is left out, and
// `rows` are those with samples.
typedef struct {
    floatn sums[VISIBLE + 2][TILE_HEIGHT], shares[MOST_CELLS][TILE_HEIGHT];
    int places[MOST_CELLS], cells, skipped;
    int2 rows;
} Tile;

#define WEIGHTS (VISIBLE + 1)
#define EACH_PLANE(plane, tile) ALWAYS_UNROLLED(plane, VISIBLE + 1) if (plane >= COVER || !((tile)->skipped >> plane & 1))

// `centre` is that of the picture, in cells.
INLINE Vignette vignette_at(Aperture aperture, float2 centre, int x, int top) {
    Vignette vignette;
    vignette.step = aperture.step;
    vignette.radius = aperture.radius;
    vignette.xs = (to_floatn(x + lane_numbers()) - centre.x) * vignette.step;
    vignette.y = (top - centre.y) * vignette.step;
    float2 half_size = 0.5f * (float2)(LANES - 1, TILE_HEIGHT - 1);
    vignette.middle = ((float2)(x, top) + half_size - centre) * vignette.step;
    vignette.slack = (vignette.radius + 1.0f) * vignette.step * sqrt(half_size.x * half_size.x + half_size.y * half_size.y) + 1e-3f;
    return vignette;
}

// Four rows of the aperture's column dx: the first that can have any weight, the first and the last that are not
// clipped, and the last that can have any weight.
INLINE int4 rows_within(Vignette vignette, int dx) {
    float room = vignette.radius * vignette.radius - dx * dx + vignette.middle.y * vignette.middle.y;
    float any = room + 2.0f * (vignette.radius + vignette.slack), all = room - 2.0f * vignette.slack, lean = 2.0f * dx * vignette.middle.x;
    float4 squares = (float4)(any - lean, any + lean, all - lean, all + lean);
    float4 halves = squares > 0.0f ? sqrt(squares > 0.0f ? squares : 0.0f) : -APRON;
    float4 tops = (float4)(-1.0f, 1.0f, -1.0f, 1.0f) * vignette.middle.y - halves, bottoms = tops + 2.0f * halves;
    // The offset makes the values positive, so that truncation rounds down.
    float4 ends = (float4)(tops.x > tops.y ? tops.x : tops.y, tops.z > tops.w ? tops.z : tops.w,
                           bottoms.z < bottoms.w ? bottoms.z : bottoms.w, bottoms.x < bottoms.y ? bottoms.x : bottoms.y);
    return convert_int4(ends + 4.0f * APRON) + (int4)(1, 1, 0, 0) - 4 * APRON;
}

INLINE void add_collected(Tile *tile, global const float *centre, PlaneLayout layer) {
    for (int row = 0; row < LOOP_COUNT(TILE_HEIGHT); row++) {
        floatn sums[VISIBLE + 1];
        ALWAYS_UNROLLED(plane, VISIBLE + 1) {
            sums[plane] = tile->sums[plane][row];
        }
        for (int cell = 0; cell < (MOST_CELLS == 1 ? 1 : tile->cells); cell++) {
            global const float *at = centre + row * STRIDE(layer) + tile->places[cell];
            EACH_PLANE(plane, tile) {
                sums[plane] += tile->shares[cell][row] * load_lanes(at + plane * (ptrdiff_t)PLANE(layer));
            }
        }
        ALWAYS_UNROLLED(plane, VISIBLE + 1) {
            tile->sums[plane][row] = sums[plane];
        }
    }
    tile->cells = 0;
}

// Queues a clipped cell, with its weight for each pixel. On a CPU, a cell outside the rows with samples is not queued:
// it adds only to VISIBLE and WEIGHTS, which is done here.
INLINE void collect_cut_cell(Tile *tile, global const float *centre, PlaneLayout layer, Vignette vignette, int dx, int dy, float weight) {
    float scale = weight / vignette.radius, turn = scale * dy * vignette.step;
    float open = weight + 0.5f * scale * (vignette.radius * vignette.radius - dx * dx - dy * dy);
    floatn lean = scale * dx * vignette.xs + scale * dy * vignette.y;
    int place = dx + dy * STRIDE(layer);
    if (MOST_CELLS > 1 && (dy > tile->rows.y || dy + TILE_HEIGHT <= tile->rows.x)) {
        UNROLLED(row, TILE_HEIGHT) {
            floatn share = lane_min(lane_max(open - lane_abs(lean + row * turn), 0.0f), weight);
            tile->sums[VISIBLE][row] += share * load_lanes(centre + VISIBLE * PLANE(layer) + place + row * STRIDE(layer));
            tile->sums[WEIGHTS][row] += share;
        }
        return;
    }
    int cell = MOST_CELLS == 1 ? 0 : tile->cells++;
    tile->places[cell] = place;
    ALWAYS_UNROLLED(row, TILE_HEIGHT) {
        floatn share = lane_min(lane_max(open - lane_abs(lean + row * turn), 0.0f), weight);
        tile->shares[cell][row] = share;
        tile->sums[WEIGHTS][row] += share;
    }
}

// Adds the upper or the lower ends of the long runs to `sums`, and `run` to every row; see run_sums.cl.
INLINE void add_ends(global const float *centre, ptrdiff_t stride, int2 rows, const Run *long_runs, int count, bool upper,
                     float_part run, floatn *sums, int index) {
    float_part steps[TILE_HEIGHT];
    clear_rows(steps);
    for (int i = 0; i < count; i++) {
        int top = upper ? long_runs[i].top - 1 : long_runs[i].bottom + 1;
        if (top <= rows.y && top + TILE_HEIGHT > rows.x) {
            global const float *at = centre + index * LANES / PARTS + long_runs[i].dx + top * stride;
            float end = upper ? long_runs[i].above : long_runs[i].below, rest = long_runs[i].weight - end;
            add_run_end(upper ? at : at + (TILE_HEIGHT - 1) * stride, upper ? stride : -stride, false, 0, end, rest, steps);
        }
    }
    add_steps(steps, upper, run, sums, index);
}

INLINE void add_long_runs(Tile *tile, global const float *centre, PlaneLayout layer, const Run *long_runs, int count) {
    for (int plane = 0; plane < LOOP_COUNT(VISIBLE + 1); plane++, centre += PLANE(layer)) {
        if (!(tile->skipped >> plane & 1)) {
            int2 rows = plane == VISIBLE ? (int2)(-APRON, APRON + TILE_HEIGHT) : tile->rows;
            floatn middle = 0.0f;
            for (const Run *run = long_runs; run < long_runs + count; run++) {
                middle += run->weight * sum_run_middle(centre + run->dx, STRIDE(layer), rows, run->top + TILE_HEIGHT - 1, run->bottom, false, 0);
            }
            for (int index = 0; index < PARTS; index++) {
                add_ends(centre, STRIDE(layer), rows, long_runs, count, true, PART(middle, index), tile->sums[plane], index);
                add_ends(centre, STRIDE(layer), rows, long_runs, count, false, 0.0f, tile->sums[plane], index);
            }
        }
    }
}

INLINE void sum_vignetted(Tile *tile, global const float *centre, PlaneLayout layer, global const Run *runs, int count, Vignette vignette) {
    float whole_cells = 0.0f;
    int4 rows = 0;
    Run long_runs[MOST_LONG_RUNS];
    int long_run_count = 0;
    for (int i = 0; i < count; i++) {
        Run run = runs[i], inner = run;
        if (i == 0 || run.dx != runs[i - 1].dx) {
            rows = rows_within(vignette, run.dx);
        }
        inner.top = rows.y > run.top ? rows.y : run.top;
        inner.bottom = rows.z < run.bottom ? rows.z : run.bottom;
        inner.above = rows.y < run.top ? run.above : 0.0f;
        inner.below = rows.z > run.bottom ? run.below : 0.0f;
        int first = clamp_index(run.top - (run.above > 0.0f), rows.x, APRON), last = clamp_index(run.bottom + (run.below > 0.0f), -APRON, rows.w);
        int done_from = last + 1, done_to = last;
        if (inner.bottom - inner.top >= TILE_HEIGHT - 2) {
            long_runs[long_run_count++] = inner;
            if (MOST_LONG_RUNS == 1 || long_run_count == MOST_LONG_RUNS) {
                add_long_runs(tile, centre, layer, long_runs, MOST_LONG_RUNS);
                long_run_count = 0;
            }
            whole_cells += (inner.bottom - inner.top + 1) * inner.weight + inner.above + inner.below;
            done_from = inner.top - (inner.above > 0.0f);
            done_to = inner.bottom + (inner.below > 0.0f);
        }
        for (int turn = first, done = done_to + 1 - done_from; turn <= last - done; turn++) {
            int dy = turn < done_from ? turn : turn + done;
            collect_cut_cell(tile, centre, layer, vignette, run.dx, dy, dy < run.top ? run.above : dy > run.bottom ? run.below : run.weight);
            if (MOST_CELLS == 1 || tile->cells == MOST_CELLS) {
                add_collected(tile, centre, layer);
            }
        }
    }
    if (MOST_CELLS > 1) {
        add_collected(tile, centre, layer);
        add_long_runs(tile, centre, layer, long_runs, long_run_count);
    }
    UNROLLED(row, TILE_HEIGHT) {
        tile->sums[WEIGHTS][row] += whole_cells;
    }
}
