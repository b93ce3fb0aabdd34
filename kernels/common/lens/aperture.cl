// Convolves one plane with an aperture, for TILE_HEIGHT rows at once. Unlike a summed-area table this never subtracts,
// so a very bright pixel leaves no streak.
//
// ApertureTaps.java run-length encodes each column of the aperture. A long run has one weight, and a partly covered
// cell at either end; see run_sums.cl. The remaining cells form short runs of any weights.
//
// Most apertures are symmetric from left to right, so each run is read together with its mirror image, `twin` floats to
// the right. A run without one has a `twin` of 0 and half its weight. `rows` are the first and the last row that can
// hold anything but 0, counted from the tile's top row.

#include "lens/run_sums.cl"

// A long run, of at least TILE_HEIGHT - 1 cells. All rows of the tile read the cells from row `first` to row `last`.
// `ends` holds the `end` and `rest` of add_run_end, for the upper end and then the lower.
typedef struct {
    int dx, twin, first, last;
    float weight, ends[2][2];
} TapRun;

typedef struct {
    int dx, twin, row;
    float weights[4];
} Run;

// One slice's entry in the table. From `start` on come its long runs, then its short runs of up to two cells (`pairs`),
// then those of up to four (`quads`).
typedef struct {
    int start, reach, long_runs, pairs, quads;
} Aperture;

// Adds a short run of `length` cells. Each cell is loaded once, and added to every row whose run covers it.
INLINE void add_run(global const float *centre, ptrdiff_t stride, ptrdiff_t at, ptrdiff_t twin, global const float *weights,
                    int length, int reads, float_part *sums) {
    ALWAYS_UNROLLED(i, TILE_HEIGHT + 3) {
        if (i < reads) {
            global const float *row = centre + i * stride;
            float_part both = load_part(row + at) + load_part(row + twin);
            ALWAYS_UNROLLED(tap, 4) {
                if (tap < length && i - tap >= 0 && i - tap < TILE_HEIGHT) {
                    sums[i - tap] += weights[tap] * both;
                }
            }
        }
    }
}

INLINE void add_runs(global const float *centre, ptrdiff_t stride, int2 rows, global const Run *runs, int count, int length,
                     float_part *sums) {
    for (global const Run *run = runs; run < runs + count; run++) {
        if (run->row <= rows.y && run->row + TILE_HEIGHT + length - 1 > rows.x) {
            ptrdiff_t at = run->dx + run->row * stride;
            add_run(centre, stride, at, at + run->twin, run->weights, length, TILE_HEIGHT + length - 1, sums);
        }
    }
}

// Collects the upper ends (`end` is 0) or the lower ends (1) of all long runs in `steps`; see run_sums.cl.
INLINE void sum_ends(global const float *centre, ptrdiff_t stride, int2 rows, global const TapRun *long_runs, int count, int end,
                     float_part *steps) {
    clear_rows(steps);
    for (global const TapRun *long_run = long_runs; long_run < long_runs + count; long_run++) {
        int top = end == 0 ? long_run->first - TILE_HEIGHT : long_run->last + 1;
        if (top <= rows.y && top + TILE_HEIGHT > rows.x) {
            ptrdiff_t at = long_run->dx + (end == 0 ? top : top + TILE_HEIGHT - 1) * stride;
            add_run_end(centre + at, end == 0 ? stride : -stride, long_run->twin,
                        long_run->ends[end][0], long_run->ends[end][1], steps);
        }
    }
}

INLINE void sum_aperture(global const float *centre, ptrdiff_t stride, int2 rows, global const int *table, Aperture aperture,
                         floatn *all) {
    global const TapRun *long_runs = (global const TapRun *)(table + aperture.start);
    global const Run *pairs = (global const Run *)(long_runs + aperture.long_runs);
    floatn middle = 0.0f;
    for (global const TapRun *run = long_runs; run < long_runs + aperture.long_runs; run++) {
        middle += run->weight * sum_run_middle(centre + run->dx, stride, rows, run->first, run->last, run->twin);
    }
    for (int index = 0; index < PARTS; index++, centre += LANES / PARTS) {
        float_part sums[TILE_HEIGHT], steps[TILE_HEIGHT];
        clear_rows(sums);
        add_runs(centre, stride, rows, pairs, aperture.pairs, 2, sums);
        add_runs(centre, stride, rows, pairs + aperture.pairs, aperture.quads, 4, sums);
        ALWAYS_UNROLLED(row, TILE_HEIGHT) {
            PART(all[row], index) = sums[row];
        }
        if (aperture.long_runs > 0) {
            sum_ends(centre, stride, rows, long_runs, aperture.long_runs, 0, steps);
            add_steps(steps, true, PART(middle, index), all, index);
            sum_ends(centre, stride, rows, long_runs, aperture.long_runs, 1, steps);
            add_steps(steps, false, 0.0f, all, index);
        }
    }
}
