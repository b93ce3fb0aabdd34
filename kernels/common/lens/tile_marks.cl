// Finds the tiles in which each slice has work to do. A tile is TILE_WIDTH by TILE_HEIGHT cells of a layer. Its marks
// are a bit mask, with one bit for each slice of the level; see slices.cl for a slice's four radii.

#include "lens/border.cl"
#include "lens/tile_classes.cl"

// A small light is at least this many times as bright as the mean of its tile's column. That takes in lights up to
// three pixels tall. A larger one has a soft rim at any resolution.
#define LIGHT_CONTRAST 2.5f

// Anything this many times as bright as white is a light too, whatever its size. Clipping makes its rim crisp.
#define BRIGHT_LIGHT 2.0f

// Whether a sample that is blurred by more than `least` pixels is a light whose bokeh has a crisp rim. A small one must
// also exceed the mean by its square root, or that rim would differ from a soft one by less than an 8-bit level.
INLINE bool has_light(global const float *samples, PlaneLayout shape, int x, int top, float least) {
    floatn sum = 0.0f, brightest = 0.0f;
    for (int y = top; y < top + LOOP_COUNT(TILE_HEIGHT); y++) {
        // Inpainted samples are left out, as they depend on pixels farther away than a large picture's parts overlap.
        floatn share = fetch_share(samples, shape, x, y);
        share = share > HIDDEN_SHARE ? share : 0.0f;
        int sides = any_lane(share > 0.0f) ? 2 : 1;
        for (int side = 0; side < sides; side++) {
            Sample s = side == 0 ? fetch_front(samples, shape, x, y, share) : fetch_back(samples, shape, x, y, share);
            floatn brightness = s.weight * lane_max(brightest_of(s.colour), 0.0f);
            sum += brightness;
            brightest = lane_abs(s.radius) > least ? lane_max(brightest, brightness) : brightest;
        }
    }
    floatn mean = sum * (1.0f / TILE_HEIGHT);
    return any_lane(brightest > lane_min(lane_max(LIGHT_CONTRAST * mean, mean + sqrt(mean)), BRIGHT_LIGHT));
}

// A step between the border's cells and the next ones counts as a light from this many times the square root of their
// brightness.
#define BORDER_STEP 0.25f

// The picture is extended with its outermost cells. Where they differ from the next ones, half the resolution would
// extend it with another colour, and the tiles would show.
INLINE bool has_step_at_border(global const float *samples, PlaneLayout shape, int x, int top) {
    intn found = 0, inner_x = within(x + lane_numbers() - 1, WIDTH(shape) - 2) + 1;
    for (int y = top; y < top + LOOP_COUNT(TILE_HEIGHT); y++) {
        intn at = offset_of(shape, 0, clamp_index(y, 1, HEIGHT(shape) - 2)) + inner_x;
        floatn inner = brightest_of(rgba(gather(samples, at), gather(samples + PLANE(shape), at), gather(samples + 2 * PLANE(shape), at), 1.0f));
        floatn outer = brightest_of(fetch_colour(samples, shape, x, y));
        found |= (outer - inner) * (outer - inner) > BORDER_STEP * BORDER_STEP * lane_max(lane_max(outer, inner), 0.01f);
    }
    return any_lane(found);
}

// The radii of one side's samples, as two ranges that are split at their middle: x to y, and z to w. With one range, a
// tile on an outline would be marked for every slice between its two surfaces. Without samples, x exceeds w.
INLINE float4 radius_ranges(global const float *samples, int side, PlaneLayout shape, int x, int top) {
    float2 outer, inner;
    for (int stage = 0; stage < 2; stage++) {
        floatn near = MAXFLOAT, far = -MAXFLOAT;
        float middle = stage == 0 ? 0.0f : 0.5f * (outer.x + outer.y);
        for (int y = top; y < top + LOOP_COUNT(TILE_HEIGHT); y++) {
            intn exists = side == FRONT ? (intn)(-1) : fetch_share(samples, shape, x, y) > 0.0f;
            if (any_lane(exists)) {
                floatn radius = fetch_radius(samples, side, shape, x, y);
                near = exists & (stage == 0 ? exists : radius > middle) ? lane_min(near, radius) : near;
                far = exists & (stage == 0 ? exists : radius <= middle) ? lane_max(far, radius) : far;
            }
        }
        inner = (float2)(-reduce_max(-near), reduce_max(far));
        outer = stage == 0 ? inner : outer;
        if (outer.y - outer.x < 1.0f) {
            break;
        }
    }
    return (float4)(outer.x, inner.y, inner.x, outer.y);
}

// Describes TILE_HEIGHT rows of each work-item's lanes; with 16 lanes, that is a tile. Tiles that do not touch `part`
// are left empty. Lights are looked for among radii above `lights_from`.
kernel void mark_tiles(PlaneLayout shape, PlaneLayout layer, global const float *restrict samples, global const float4 *restrict slices,
                       int count, int4 part, float lights_from, global TileContent *restrict contents) {
    int left = item_x(), top = item_y() * TILE_HEIGHT;
    if (outside(layer, left, top)) {
        return;
    }
    UNROLLED(row, TILE_HEIGHT) {
        global const float *ahead = samples + offset_of(shape, left - APRON + 2 * LANES, top - APRON + row);
        prefetch_line(ahead + CHANNELS * PLANE(shape));
        prefetch_line(ahead + SHARE * PLANE(shape));
    }
    TileContent tile = {0, MAXFLOAT, -MAXFLOAT};
    bool may_halve = false, front_may_halve = false;
    for (int side = FRONT; side <= BACK && touches(part, left / TILE_WIDTH, item_y()); side += BACK) {
        float4 radii = radius_ranges(samples, side, shape, left - APRON, top - APRON);
        if (radii.x <= radii.w) {
            tile.nearest = fmin(tile.nearest, radii.x);
            tile.farthest = fmax(tile.farthest, radii.w);
            tile.marks |= side == BACK || radii.x != 0.0f || radii.w != 0.0f ? NOT_ALL_SHARP : 0;
            for (int i = 0; i < count && radii.x < slices[i].z; i++) {
                float overlap_end = slices[i].w;
                if (radii.w > overlap_end) {
                    tile.marks |= (ulong)(radii.y > overlap_end || radii.z < slices[i].z) << i;
                }
            }
            // A light on a sharp outline can be in the back sample alone.
            may_halve |= (tile.marks & ~NOT_ALL_SHARP) != 0 && fmax(-radii.x, radii.w) > lights_from;
            front_may_halve |= side == FRONT && may_halve;
        }
    }
    int x = left - APRON, y = top - APRON;
    bool on_border = x < 1 || y < 1 || x + LANES >= WIDTH(shape) || y + TILE_HEIGHT >= HEIGHT(shape);
    if ((may_halve && has_light(samples, shape, x, y, lights_from))
        || (front_may_halve && on_border && WIDTH(shape) > 2 && HEIGHT(shape) > 2 && has_step_at_border(samples, shape, x, y))) {
        tile.marks |= HAS_LIGHT;
    }
    contents[(item_y() * WIDTH(layer) + left) / LANES] = tile;
}

// With one lane, mark_tiles describes each column of a tile separately. This joins the columns.
kernel void join_marks(PlaneLayout shape, int count, global const TileContent *restrict columns, global TileContent *restrict contents) {
    int index = get_global_id(0);
    if (index < count) {
        TileContent tile = {0, MAXFLOAT, -MAXFLOAT};
        for (int column = 0; column < TILE_WIDTH; column++) {
            TileContent own = columns[index * TILE_WIDTH + column];
            tile.marks |= own.marks;
            tile.nearest = fmin(tile.nearest, own.nearest);
            tile.farthest = fmax(tile.farthest, own.farthest);
        }
        contents[index] = tile;
    }
}

// Spreads each mark as far as it reaches. `marks` holds one every `step` longs. `reaching[n]` has the marks that reach
// more than n * TILE_HEIGHT cells, and none reaches more than `reach`. Only tiles that touch `part` get marks.
kernel void dilate_tile_marks(PlaneLayout shape, PlaneLayout layer, global const ulong *restrict marks, int step,
                              global const ulong *restrict reaching, int reach, int4 part, global ulong *restrict spread) {
    int column = get_global_id(0), row = get_global_id(1);
    int columns = tiles_across(layer), rows = HEIGHT(layer) / TILE_HEIGHT;
    if (column >= columns || row >= rows) {
        return;
    }
    ulong found = 0;
    if (touches(part, column, row)) {
        int down = (reach + TILE_HEIGHT - 1) / TILE_HEIGHT, across = (reach + TILE_WIDTH - 1) / TILE_WIDTH;
        found = marks[(row * columns + column) * step];
        for (int y = clamp_index(row - down, 0, row); y <= clamp_index(row + down, row, rows - 1); y++) {
            int gap_down = y < row ? row - y - 1 : y > row ? y - row - 1 : 0;
            for (int x = clamp_index(column - across, 0, column); x <= clamp_index(column + across, column, columns - 1); x++) {
                int gap_across = ((x < column ? column - x : x - column) - 1) * (TILE_WIDTH / TILE_HEIGHT);
                found |= marks[(y * columns + x) * step] & reaching[gap_across > gap_down ? gap_across : gap_down];
            }
        }
    }
    spread[row * columns + column] = found;
}
