// Builds a slice's gather kernels on a grid of nodes, for a bokeh that varies over the frame and between colours.
//
// A lens is round, so BokehProfile.java draws a traced lens's bokeh only along one line from the centre to the corner.
// A node turns that profile to its own direction. The stop does not turn: each texel of the profile says where its
// light has passed the stop, and is multiplied by what the stop lets through there.
#include "lens/planes.cl"

// One slice's entry in the table. The profile has texels of red, green and blue, by field, by x from -`extent` to
// `extent`, and by y from 0 to `extent`. `places` has each texel's place in the stop, in cells; it is 0 for a plain
// stop. The stop is a square of red, green and blue that reaches `stop_reach` cells. A perfect lens has no fields,
// and each colour's radius in the profile's place.
typedef struct {
    int reach, fields, extent, profile, places, stop, stop_reach;
} Bokeh;

// `spacing` is in cells, and a multiple of a tile's sides. The first node lies `left` and `top` cells before the level.
typedef int4 Grid;
#define SPACING(grid) ((grid).x)
#define GRID_LEFT(grid) ((grid).y)
#define GRID_TOP(grid) ((grid).z)
#define GRID_COLUMNS(grid) ((grid).w)

// The profile has so many texels for each cell.
#define TEXELS 1.5f

// Each colour takes this share of the mean of all three. All then reach the same cells, so no cover is 0 alone.
#define SHARED_LIGHT 0.01f

// A node is a column of weights for each dx: red, green, blue and their mean in each cell. A last cell holds the
// column's first and last dy that have any weight.
INLINE int column_cells(Bokeh bokeh) {
    return 2 * bokeh.reach + 2;
}

INLINE int node_cells(Bokeh bokeh) {
    return (2 * bokeh.reach + 1) * column_cells(bokeh);
}

// Bilinear, at a place from (0, 0) on. It is 0 past the last cell.
INLINE float4 sample_at(global const float *cells, int columns, int rows, float x, float y) {
    if (!(x >= 0.0f && y >= 0.0f && x < columns - 1 && y < rows - 1)) {
        return 0.0f;
    }
    int column = (int)x, row = (int)y, at = column * rows + row;
    float4 left = vload4(at, cells), right = vload4(at + rows, cells);
    left += (y - row) * (vload4(at + 1, cells) - left);
    right += (y - row) * (vload4(at + rows + 1, cells) - right);
    return left + (x - column) * (right - left);
}

// The light that one field's bokeh has at `place`, which is in cells along and across the direction `outwards`.
INLINE float4 light_at(global const float *table, Bokeh bokeh, int field, float2 place, float2 outwards) {
    int columns = 2 * bokeh.extent + 1, rows = bokeh.extent + 1, start = 4 * field * columns * rows;
    float x = TEXELS * place.x + bokeh.extent, y = TEXELS * fabs(place.y);
    float4 light = sample_at(table + bokeh.profile + start, columns, rows, x, y);
    if (bokeh.places == 0) {
        return light;
    }
    // The place is premultiplied by z, so that the texels without light do not count.
    float4 passed = sample_at(table + bokeh.places + start, columns, rows, x, y);
    float2 own = (float2)(passed.x, place.y < 0.0f ? -passed.y : passed.y) / fmax(passed.z, 1e-20f);
    int side = 2 * bokeh.stop_reach + 1;
    return light * sample_at(table + bokeh.stop, side, side, bokeh.stop_reach + own.x * outwards.x - own.y * outwards.y,
                             bokeh.stop_reach + own.x * outwards.y + own.y * outwards.x);
}

// Optical vignetting, which gives cat's eyes: off the axis, the two ends of the barrel clip the stop. They are two
// circles around plus and minus `shift`, which is in radii. Both pass through the ends of the stop's diameter at right
// angles to it. Returns the share of a cell that they leave.
INLINE float4 left_by_barrel(float4 radius, float2 shift, int dx, int dy) {
    float4 wider = radius + sqrt(0.5f);
    float4 inside = wider * wider - (float)(dx * dx + dy * dy) - 2.0f * fabs(dx * shift.x + dy * shift.y) * radius;
    float4 share = 1.0f + inside * (0.5f / wider);
    return share < 0.0f ? 0.0f : share > 1.0f ? 1.0f : share;
}

// Whether any tile that lies between this node and its neighbours blurs the slice. For a wide spacing, looking would
// take longer than building.
INLINE bool is_read(PlaneLayout layer, global const ulong *reached, int slice, int x, int y, int spacing) {
    ulong marks = spacing > 64 ? ~0UL : 0;
    for (int row = max(0, y - spacing + APRON); spacing <= 64 && row < min(HEIGHT(layer), y + spacing + APRON); row += TILE_HEIGHT) {
        for (int column = max(0, x - spacing + APRON); column < min(WIDTH(layer), x + spacing + APRON); column += TILE_WIDTH) {
            marks |= reached[tile_of(layer, column, row)];
        }
    }
    return marks >> slice & 1;
}

// Divides each colour by its total. A colour that the stop blocks altogether takes the others' shape, and a node
// without any light leaves its pixel as it is.
INLINE void normalise(global float4 *node, Bokeh bokeh, float4 total) {
    float all = total.x + total.y + total.z, per_all = 1.0f / all;
    float4 per_total = 1.0f / total;
    for (int dx = -bokeh.reach; dx <= bokeh.reach; dx++, node += column_cells(bokeh)) {
        int first = bokeh.reach + 1, last = -bokeh.reach - 1;
        for (int dy = -bokeh.reach; dy <= bokeh.reach; dy++) {
            float4 light = node[bokeh.reach + dy];
            float grey = all > 0.0f ? (light.x + light.y + light.z) * per_all : dx == 0 && dy == 0 ? 1.0f : 0.0f;
            light = total > 1e-3f * all ? light * per_total : grey;
            light.w = (light.x + light.y + light.z) * (1.0f / 3.0f);
            node[bokeh.reach + dy] = light + SHARED_LIGHT * (light.w - light);
            first = light.w > 0.0f ? min(first, dy) : first;
            last = light.w > 0.0f ? dy : last;
        }
        node[2 * bokeh.reach + 1] = (float4)(first, last, 0.0f, 0.0f);
    }
}

// One work-item builds one node. The launch has the `rows` of nodes that the band needs. `layer` is the whole level's.
// `frame` has the picture's centre in cells, the share of the way to its corner for each cell, and the barrel's shift in
// the corner. `stretch` undoes a squeeze.
kernel void build_nodes(PlaneLayout shape, PlaneLayout layer, global const float *restrict table, Batch batch,
                        global const ulong *restrict reached, Grid grid, int rows, float4 frame, float2 stretch,
                        global float4 *restrict nodes) {
    int column = get_global_id(0), row = get_global_id(1);
    int x = column * SPACING(grid) - GRID_LEFT(grid);
    int y = ((BAND_TOP(batch) + GRID_TOP(grid)) / SPACING(grid) + row) * SPACING(grid) - GRID_TOP(grid);
    if (column >= GRID_COLUMNS(grid) || row >= rows || !is_read(layer, reached, batch.x, x, y, SPACING(grid))) {
        return;
    }
    Bokeh bokeh = ((global const Bokeh *)table)[batch.x];
    float2 offset = (float2)(x, y) - 0.5f - frame.xy;
    float distance = sqrt(offset.x * offset.x + offset.y * offset.y), along = fmin(distance * frame.z, 1.0f) * (bokeh.fields - 1);
    float2 outwards = distance * frame.z > 0.0f ? offset / distance : (float2)(1.0f, 0.0f);
    int field = min((int)along, bokeh.fields - 2);
    global float4 *node = nodes + (row * GRID_COLUMNS(grid) + column) * node_cells(bokeh);
    float4 sum = 0.0f, radii = vload4(0, table + bokeh.profile);
    for (int dx = -bokeh.reach; dx <= bokeh.reach; dx++) {
        for (int dy = -bokeh.reach; dy <= bokeh.reach; dy++) {
            float4 light;
            if (bokeh.fields == 0) {
                light = vload4((dx + bokeh.reach) * (2 * bokeh.reach + 1) + dy + bokeh.reach, table + bokeh.stop)
                      * (frame.w == 0.0f ? 1.0f : left_by_barrel(radii, frame.w * frame.z * offset, dx, dy));
            } else {
                // Gathering turns the shape by 180 degrees.
                float2 spread = -stretch * (float2)(dx, dy);
                float2 place = (float2)(spread.x * outwards.x + spread.y * outwards.y, spread.y * outwards.x - spread.x * outwards.y);
                light = light_at(table, bokeh, field, place, outwards);
                light += (along - field) * (light_at(table, bokeh, field + 1, place, outwards) - light);
            }
            node[(dx + bokeh.reach) * column_cells(bokeh) + dy + bokeh.reach] = light;
            sum += light;
        }
    }
    normalise(node, bokeh, sum);
}
