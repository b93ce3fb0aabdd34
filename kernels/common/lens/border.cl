// Extends the picture past its border by clamping to the edge. Clamping alone would stretch a small light on the border
// into an endless streak, whose bokeh flashes as the light leaves the frame. So a bright spot is extended only by a
// distance in proportion to its width along the border.

#include "lens/samples.cl"

// Cells by which a bright spot is extended outwards, for each cell that it spans along the border on either side.
#define OUTWARDS 6

// An extended cell is at most this many times as bright as the border pixels that it is compared with.
#define BRIGHTEST_OUTSIDE 10.0f

INLINE intn within(intn cell, int cells) {
    return cell < 0 ? 0 : cell >= cells ? cells - 1 : cell;
}

INLINE intn distance_to(intn cell, intn other) {
    return cell < other ? other - cell : cell - other;
}

// The cell `step` away along the border. If that lies past the corner, the cell twice as far the other way.
INLINE intn beside(intn cell, intn step, int cells) {
    return within((cell + step < 0) | (cell + step >= cells) ? cell - 2 * step : cell + step, cells);
}

// Dims `own`, the clamped sample for x, y, if that place is outside the picture. It is compared with two border pixels
// of the same surface, which lie farther apart the farther out the place is.
INLINE Pixel limited_outside(Pixel own, floatn radius, global const float *samples, PlaneLayout shape, int x, int y) {
    intn xs = x + lane_numbers(), column = within(xs, WIDTH(shape)), row = within((intn)y, HEIGHT(shape));
    intn out_x = distance_to(xs, column), out_y = distance_to((intn)y, row);
    // Beyond a corner it would otherwise go on in two directions at once.
    intn corner = (out_x > 0) & (out_y > 0) ? OUTWARDS / 2 * (out_x + out_y) : (intn)0;
    intn across = ((corner > 0 ? corner : out_y) + OUTWARDS - 1) / OUTWARDS;
    intn down = ((corner > 0 ? corner : out_x) + OUTWARDS - 1) / OUTWARDS;
    floatn dimming = 1.0f;
    for (int turn = 0; turn < LOOP_COUNT(2); turn++) {
        int side = 2 * turn - 1;
        intn at = beside(row, side * down, HEIGHT(shape)) * STRIDE(shape) + MARGIN + beside(column, side * across, WIDTH(shape));
        floatn sum = 0.0f;
        for (int plane = 0; plane < LOOP_COUNT(3); plane++) {
            sum += gather(samples + plane * PLANE(shape), at);
        }
        // The colours are premultiplied. Multiplying each by the other's alpha compares them without a division.
        floatn ceiling = BRIGHTEST_OUTSIDE * lane_max(sum, 0.0f) * (CHANNELS == 4 ? own.a : (floatn)1.0f);
        floatn brightness = (own.r + own.g + own.b) * (CHANNELS == 4 ? gather(samples + 3 * PLANE(shape), at) : (floatn)1.0f);
        intn same_surface = lane_abs(gather(samples + CHANNELS * PLANE(shape), at) - radius) < jump_at(0) + 0.25f * lane_abs(radius);
        intn held = (across + down > 0) & same_surface & (brightness > ceiling);
        dimming = held ? lane_min(dimming, ceiling / brightness) : dimming;
    }
    return rgba(own.r * dimming, own.g * dimming, own.b * dimming, own.a);
}
