// Outside the picture lies the nearest edge pixel. But a light on the border goes on only about as far as it is wide
// there, or it would flash as it leaves the frame.

#include "lens/samples.cl"

// For each cell that a bright thing spans along the border on either side, it goes on by this many.
#define OUTWARDS 6

// Times the brightness beside it on the border.
#define BRIGHTEST_OUTSIDE 10.0f

INLINE intn within(intn cell, int cells) {
    return cell < 0 ? 0 : cell >= cells ? cells - 1 : cell;
}

INLINE intn distance_to(intn cell, intn other) {
    return cell < other ? other - cell : cell - other;
}

// Where the border ends, the thing has to span as much more on the other side.
INLINE intn beside(intn cell, intn step, int cells) {
    return within((cell + step < 0) | (cell + step >= cells) ? cell - 2 * step : cell + step, cells);
}

// The colour of a sample that was fetched at x, y.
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
        // Each times the other's alpha, which compares the straight colours.
        floatn ceiling = BRIGHTEST_OUTSIDE * lane_max(sum, 0.0f) * (CHANNELS == 4 ? own.a : (floatn)1.0f);
        floatn brightness = (own.r + own.g + own.b) * (CHANNELS == 4 ? gather(samples + 3 * PLANE(shape), at) : (floatn)1.0f);
        intn same_surface = lane_abs(gather(samples + CHANNELS * PLANE(shape), at) - radius) < jump_at(0) + 0.25f * lane_abs(radius);
        intn held = (across + down > 0) & same_surface & (brightness > ceiling);
        dimming = held ? lane_min(dimming, ceiling / brightness) : dimming;
    }
    return rgba(own.r * dimming, own.g * dimming, own.b * dimming, own.a);
}
