// Blurs a slice with a bokeh that varies over the frame and between colours, and composites it. Each pixel's kernel is
// the bilinear blend of the four nodes around it, so no seam shows; see bokeh_grid.cl.
#include "lens/bokeh_grid.cl"
#include "lens/composite_slice.cl"

// The fourth weight of a node's cell.
#define MEAN 3

// A tile's place between its nodes: `across` for each lane, `down` for the top row, and `step` from row to row.
typedef struct {
    global const float *top_left;
    int right, below;
    floatn across;
    float down, step;
    bool differ;
} Corners;

// So many cells of a column are added at once. They share their loads, which cost more than the arithmetic.
#define TAPS 3

// `a` is the first cell's weight in the top left node. Unless it `blends`, the other nodes have the same.
INLINE void add_taps(global const float *cell, ptrdiff_t stride, global const float *a, const Corners *at, float_part across, bool blends,
                     int count, float_part *sums) {
    float_part weights[TAPS], steps[TAPS];
    global const float *b = a + at->right, *c = a + at->below, *d = c + at->right;
    ALWAYS_UNROLLED(tap, count) {
        float_part upper = a[4 * tap] + across * (b[4 * tap] - a[4 * tap]), rise = c[4 * tap] + across * (d[4 * tap] - c[4 * tap]) - upper;
        weights[tap] = blends ? upper + at->down * rise : a[4 * tap];
        steps[tap] = at->step * rise;
    }
    ALWAYS_UNROLLED(i, TILE_HEIGHT + count - 1) {
        float_part value = load_part(cell + i * stride);
        ALWAYS_UNROLLED(tap, count) {
            if (i - tap >= 0 && i - tap < TILE_HEIGHT) {
                sums[i - tap] += weights[tap] * value;
                weights[tap] = blends ? weights[tap] + steps[tap] : weights[tap];
            }
        }
    }
}

// Convolves one plane with one colour's weights. Only `rows` can hold anything but 0.
INLINE void sum_between_nodes(global const float *centre, ptrdiff_t stride, int2 rows, Corners *at, Bokeh bokeh, int colour, floatn *all) {
    for (int index = 0; index < PARTS; index++) {
        float_part sums[TILE_HEIGHT], across = PART(at->across, index);
        ALWAYS_UNROLLED(row, TILE_HEIGHT) {
            sums[row] = 0.0f;
        }
        for (int dx = -bokeh.reach; dx <= bokeh.reach; dx++) {
            global const float *a = at->top_left + 4 * ((dx + bokeh.reach) * column_cells(bokeh) + bokeh.reach);
            global const float *b = a + at->right, *c = a + at->below, *d = c + at->right;
            int ends = 4 * (bokeh.reach + 1);
            int first = max(min(min((int)a[ends], (int)b[ends]), min((int)c[ends], (int)d[ends])), rows.x - TILE_HEIGHT + 1);
            int last = min(max(max((int)a[ends + 1], (int)b[ends + 1]), max((int)c[ends + 1], (int)d[ends + 1])), rows.y);
            global const float *cell = centre + index * LANES / PARTS + dx + first * stride;
            int tap = 4 * first + colour;
            for (; tap + 4 * (TAPS - 1) <= 4 * last + colour; tap += 4 * TAPS, cell += TAPS * stride) {
                if (at->differ) {
                    add_taps(cell, stride, a + tap, at, across, true, TAPS, sums);
                } else {
                    add_taps(cell, stride, a + tap, at, across, false, TAPS, sums);
                }
            }
            for (; tap <= 4 * last + colour; tap += 4, cell += stride) {
                add_taps(cell, stride, a + tap, at, across, true, 1, sums);
            }
        }
        ALWAYS_UNROLLED(row, TILE_HEIGHT) {
            PART(all[row], index) = sums[row];
        }
    }
}

// Each colour is composited with its own cover, which gives outlines their fringes. The picture has one cover for all,
// so the colour is then scaled to that one, and a flat picture stays flat. `before` is the picture's cover without this
// slice.
INLINE void composite_colour(int colour, const floatn *sums, const floatn *cover, const floatn *visible, const floatn *before,
                             int under, global float *picture, PlaneLayout shape, int x, int top) {
    for (int row = 0; row < LOOP_COUNT(TILE_HEIGHT); row++) {
        global float *at = picture + offset_of(shape, x, top + row);
        floatn own = 1.0f / lane_max(visible[row], 1e-12f), kept = under ? (floatn)1.0f : saturated(1.0f - cover[row] * own);
        own *= under ? saturated(1.0f - before[row]) : (floatn)1.0f;
        floatn scale = load_lanes(at + COVER * PLANE(shape)) / lane_max(cover[row] * own + before[row] * kept, 1e-30f);
        at += colour * PLANE(shape);
        store_lanes(at, (sums[row] * own + load_lanes(at) * kept) * scale);
    }
}

// Exactly 1 for three times 1.
INLINE floatn mean_of_colours(floatn colours[3][TILE_HEIGHT], int row) {
    return colours[0][row] + (colours[1][row] + colours[2][row] - 2.0f * colours[0][row]) * (1.0f / 3.0f);
}

// As blur_slices in lens/gather.cl, for a batch of one slice. `nodes` start at the row of nodes above the band.
kernel void blur_slice(PlaneLayout shape, PlaneLayout layer, global const float *restrict layers, global const float *restrict table,
                       Batch batch, global const TileContent *restrict contents, global const ulong *restrict reached,
                       global float *restrict picture, global const float4 *restrict slices, Grid grid,
                       int is_grey, int nodes_differ, global const float *restrict nodes) {
    int x = item_x(), top = item_y() * TILE_HEIGHT, level_top = BAND_TOP(batch) + top;
    if (outside(shape, x, top) || !(reached[tile_of(layer, x + APRON, level_top + APRON)] >> batch.x & 1)) {
        return;
    }
    Bokeh bokeh = ((global const Bokeh *)table)[batch.x];
    int across = x + GRID_LEFT(grid), down = level_top + GRID_TOP(grid), spacing = SPACING(grid);
    Corners corners;
    corners.right = 4 * node_cells(bokeh);
    corners.below = GRID_COLUMNS(grid) * corners.right;
    corners.top_left = nodes + (down / spacing - (BAND_TOP(batch) + GRID_TOP(grid)) / spacing) * corners.below + across / spacing * corners.right;
    corners.differ = nodes_differ;
    corners.step = 1.0f / spacing;
    corners.across = (to_floatn(across % spacing + lane_numbers()) + 0.5f) * corners.step;
    corners.down = (down % spacing + 0.5f) * corners.step;

    Surroundings around = surroundings_of(contents, layer, x, level_top, bokeh.reach, batch.x);
    float radius = slices[batch.x].y;
    bool unhidden = around.nearest >= radius, hindmost = around.farthest <= radius;
    bool one_surface = around.farthest - around.nearest <= ONE_SURFACE * fabs(radius);
    global const float *centre = layers + offset_of(layer, x + APRON, top + APRON);
    Blend blending;
    floatn found[2][3][TILE_HEIGHT], sums[TILE_HEIGHT], before[TILE_HEIGHT], brightness[TILE_HEIGHT];
    // COVER and VISIBLE take a turn for each colour. The other planes follow, with one turn each.
    for (int turn = 0; turn < LOOP_COUNT(6 + SQRT_BRIGHTNESS + 1); turn++) {
        int plane = turn < 6 ? COVER + turn / 3 : turn - 6, colour = turn < 6 ? turn % 3 : min(plane, MEAN);
        bool is_one = unhidden && (plane == VISIBLE || (plane == COVER && hindmost));
        bool is_known = is_one || (plane == VISIBLE && hindmost) || (plane == SQRT_BRIGHTNESS && one_surface);
        // `sums` still holds what the colour before has found.
        if (!is_known && !(is_grey && turn < 6 && colour > 0)) {
            int2 read = plane == VISIBLE ? rows_within_reach(bokeh.reach) : around.rows;
            sum_between_nodes(centre + plane * PLANE(layer), STRIDE(layer), read, &corners, bokeh, colour, sums);
        }
        for (int row = 0; row < LOOP_COUNT(TILE_HEIGHT); row++) {
            if (turn == 0) {
                before[row] = load_lanes(picture + COVER * PLANE(shape) + offset_of(shape, x, top + row));
                brightness[row] = 0.0f;
            }
            if (turn < 6) {
                found[plane - COVER][colour][row] = is_one ? (floatn)1.0f : is_known ? found[0][colour][row] : sums[row];
                sums[row] = colour < 2 ? sums[row] : mean_of_colours(found[plane - COVER], row);
            } else if (plane < 3) {
                brightness[row] += sums[row];
            } else if (is_known) {
                sums[row] = sqrt(lane_max(brightness[row] * mean_of_colours(found[0], row), 0.0f));
            }
        }
        if (plane < 3) {
            composite_colour(plane, sums, found[0][plane], found[1][plane], before, GOES_UNDER(batch), picture, shape, x, top);
        } else if (colour >= 2 && !composite_plane(&blending, plane, sums, GOES_UNDER(batch), picture, shape, x, top)) {
            return;
        }
    }
}
