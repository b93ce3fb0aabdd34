// Sums over a run of equal weights down one column of an aperture, for the TILE_HEIGHT rows of a tile at once. The rows
// share the middle of the run. Towards its two ends, each row has a few cells more than the next: those are gathered as
// `steps`, and a prefix sum hands them out. Nothing is subtracted, so a very bright pixel leaves no streak.
#include "frame.cl"

// Adds one end of a run to `steps`. `at` is the outermost cell that a row reads, and `inwards` leads towards the
// middle. `end` is the weight of the lighter cell at the run's end, and `rest` what a full cell has on top of that. The
// run has a mirror image `twin` floats aside.
INLINE void add_run_end(global const float *at, ptrdiff_t inwards, ptrdiff_t twin, float end, float rest, float_part *steps) {
    ALWAYS_UNROLLED(row, TILE_HEIGHT) {
        float_part cell = load_part(at + row * inwards) + load_part(at + row * inwards + twin);
        steps[row] += end * cell;
        if (row > 0) {
            steps[row - 1] += rest * cell;
        }
    }
}

// The sum of the rows `first` to `last` of a column, which all rows of the tile share. Only `rows` can hold anything
// but 0. `twin` is as for add_run_end.
INLINE floatn sum_run_middle(global const float *column, ptrdiff_t stride, int2 rows, int first, int last, ptrdiff_t twin) {
    first = first > rows.x ? first : rows.x;
    last = last < rows.y ? last : rows.y;
    global const float *at = column + first * stride;
    floatn sum = 0.0f;
    for (; first <= last; first++, at += stride) {
        sum += load_lanes(at) + load_lanes(at + twin);
    }
    return sum;
}

INLINE void clear_rows(float_part *rows) {
    ALWAYS_UNROLLED(row, TILE_HEIGHT) {
        rows[row] = 0.0f;
    }
}

// Adds the prefix sums of `steps`, which start from `sum`, to the part `index` of each row's lanes; see PARTS in
// frame.cl.
INLINE void add_steps(const float_part *steps, bool upper, float_part sum, floatn *rows, int index) {
    ALWAYS_UNROLLED(row, TILE_HEIGHT) {
        sum += steps[TILE_HEIGHT - 1 - row];
        PART(rows[upper ? TILE_HEIGHT - 1 - row : row], index) += sum;
    }
}
