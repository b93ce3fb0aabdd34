// The weighted sum of a plane over an aperture, for TILE_HEIGHT rows at once. Nothing is ever subtracted, so a very
// bright pixel leaves no streak.
//
// Each column is cut into bars of one weight, with a lighter cell at either end, and short runs of any weights. Most
// apertures are symmetric, so all come with a twin so many floats aside; one that has none is its own, at half weight.
// `rows` are the first and the last row, from the centre, that can hold anything but 0.

#include "lens/run_sums.cl"

// A bar is at least TILE_HEIGHT - 1 long, so the rows share its cells from the row `first` to the row `last`.
typedef struct {
    int dx, twin, first, last;
    float weight, ends[2][2];
} TapRun;

typedef struct {
    int dx, twin, row;
    float weights[4];
} Run;

// One slice's part of the table. The runs follow the bars: those of up to two cells, then the longer ones.
typedef struct {
    int start, reach, bars, pairs, quads;
} Aperture;

// Each of `reads` cells serves up to `length` rows.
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

// From the outermost row inwards, what each row has of the bars' ends and the next row has not.
INLINE void sum_ends(global const float *centre, ptrdiff_t stride, int2 rows, global const TapRun *bars, int count, int end,
                     float_part *steps) {
    clear_rows(steps);
    for (global const TapRun *bar = bars; bar < bars + count; bar++) {
        int top = end == 0 ? bar->first - TILE_HEIGHT : bar->last + 1;
        if (top <= rows.y && top + TILE_HEIGHT > rows.x) {
            ptrdiff_t at = bar->dx + (end == 0 ? top : top + TILE_HEIGHT - 1) * stride;
            add_run_end(centre + at, end == 0 ? stride : -stride, true, bar->twin, bar->ends[end][0], bar->ends[end][1], steps);
        }
    }
}

INLINE floatn sum_middles(global const float *centre, ptrdiff_t stride, int2 rows, global const TapRun *bars, int count) {
    floatn total = 0.0f;
    for (global const TapRun *bar = bars; bar < bars + count; bar++) {
        floatn run = 0.0f;
        int first = bar->first > rows.x ? bar->first : rows.x, last = bar->last < rows.y ? bar->last : rows.y;
        global const float *at = centre + bar->dx + first * stride;
        for (int row = first; row <= last; row++, at += stride) {
            run += load_lanes(at) + load_lanes(at + bar->twin);
        }
        total += bar->weight * run;
    }
    return total;
}

INLINE void sum_aperture(global const float *centre, ptrdiff_t stride, int2 rows, global const int *table, Aperture aperture,
                         floatn *all) {
    global const TapRun *bars = (global const TapRun *)(table + aperture.start);
    global const Run *pairs = (global const Run *)(bars + aperture.bars);
    floatn middle = sum_middles(centre, stride, rows, bars, aperture.bars);
    for (int index = 0; index < PARTS; index++, centre += LANES / PARTS) {
        float_part sums[TILE_HEIGHT], steps[TILE_HEIGHT];
        clear_rows(sums);
        add_runs(centre, stride, rows, pairs, aperture.pairs, 2, sums);
        add_runs(centre, stride, rows, pairs + aperture.pairs, aperture.quads, 4, sums);
        ALWAYS_UNROLLED(row, TILE_HEIGHT) {
            PART(all[row], index) = sums[row];
        }
        if (aperture.bars > 0) {
            sum_ends(centre, stride, rows, bars, aperture.bars, 0, steps);
            add_steps(steps, true, PART(middle, index), all, index);
            sum_ends(centre, stride, rows, bars, aperture.bars, 1, steps);
            add_steps(steps, false, 0.0f, all, index);
        }
    }
}
