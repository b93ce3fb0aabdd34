// Inpaints the background behind a blurred foreground. Such a foreground turns see-through at its edge, and reveals
// what the picture does not hold. The colour is guessed from the farther samples around, from coarse levels to fine
// ones, and stored as the back sample. Its share is at most HIDDEN_SHARE, so it matters only where no real sample is in
// reach.

#include "lens/samples.cl"

// A level of guesses is a sample's planes, then a plane of confidence in 0..1.
#define CONFIDENCE (CHANNELS + 1)

// A guess is at most this many times as bright as white or the foreground, whichever is brighter. Otherwise a guessed
// light would shine through a solid foreground, which lets HIDDEN_SHARE of it pass.
#define BRIGHTEST_GUESS 4.0f

INLINE intn is_foreground(PlaneLayout shape, int x, floatn radius) {
    return (radius < -0.5f) & (x + lane_numbers() < WIDTH(shape));
}

// The bilinear sum of the coarser guesses that lie behind the given radius.
INLINE Sample inherited(global const float *guesses, PlaneLayout coarse, int x, int y, floatn behind) {
    Sample sum = no_sample();
    floatn to_left = ((x + lane_numbers()) & 1) != 0 ? (floatn)0.75f : (floatn)0.25f;
    float to_above = y & 1 ? 0.75f : 0.25f;
    int plane = PLANE(coarse);
    UNROLLED(i, 4) {
        int tap_x = x + (i & 1 ? 1 : -1), tap_y = y + (i & 2 ? 1 : -1);
        floatn confidence = fetch_coarse(guesses + CONFIDENCE * plane, coarse, tap_x, tap_y);
        if (any_lane(confidence > 0.0f)) {
            Pixel colour = rgba(fetch_coarse(guesses, coarse, tap_x, tap_y), fetch_coarse(guesses + plane, coarse, tap_x, tap_y),
                                fetch_coarse(guesses + 2 * plane, coarse, tap_x, tap_y),
                                CHANNELS == 4 ? fetch_coarse(guesses + 3 * plane, coarse, tap_x, tap_y) : (floatn)1.0f);
            floatn radius = fetch_coarse(guesses + CHANNELS * plane, coarse, tap_x, tap_y);
            intn counts = (confidence > 0.0f) & (radius > behind);
            floatn weight = confidence * (i & 1 ? 1.0f - to_left : to_left) * (i & 2 ? 1.0f - to_above : to_above);
            sum = add_sample(sum, sample_of(choose(counts, colour, transparent_pixel()), counts ? radius : 0.0f, 0.0f),
                             counts ? weight : 0.0f);
        }
    }
    return sum;
}

// What lies behind each cell: from its neighbours as far as they show it, and otherwise from the coarser level.
kernel void inpaint_level(PlaneLayout shape, global const float *restrict samples, int level, int has_coarser, PlaneLayout coarse,
                         global const float *restrict coarser, global float *restrict guesses) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    floatn radius = fetch_radius(samples, FRONT, shape, x, y), behind = radius + jump_at(level), confidence = 0.0f;
    intn foreground = is_foreground(shape, x, radius);
    if (any_lane(foreground)) {
        Sample seen = no_sample();
        for (int i = 0; i < LOOP_COUNT(9); i++) {
            int dx = i % 3 - 1, dy = i / 3 - 1;
            float bell = (dx == 0 ? 0.5f : 0.25f) * (dy == 0 ? 0.5f : 0.25f);
            floatn share = fetch_share(samples, shape, x + dx, y + dy);
            int sides = any_lane(share > 0.0f) ? 2 : 1;
            for (int side = 0; side < sides; side++) {
                Sample s = side == 0 ? fetch_front(samples, shape, x + dx, y + dy, share)
                                     : fetch_back(samples, shape, x + dx, y + dy, share);
                seen = add_sample(seen, s, s.radius > behind ? bell * s.weight : 0.0f);
            }
        }
        floatn trust = lane_min(6.0f * seen.weight, 1.0f);
        Sample sum = add_sample(no_sample(), mean_of(seen), trust);
        if (has_coarser) {
            Sample far_off = inherited(coarser, coarse, x, y, behind);
            sum = add_sample(sum, mean_of(far_off), far_off.weight * (1.0f - trust));
        }
        store_sample(guesses, FRONT, shape, x, y, mean_of(sum));
        confidence = foreground ? sum.weight : 0.0f;
    }
    store_lanes(guesses + CONFIDENCE * PLANE(shape) + offset_of(shape, x, y), confidence);
}

kernel void add_inpainted(PlaneLayout shape, int level, PlaneLayout coarse, global const float *restrict guesses,
                       global float *restrict samples) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    floatn radius = fetch_radius(samples, FRONT, shape, x, y);
    intn foreground = is_foreground(shape, x, radius);
    if (!any_lane(foreground)) {
        return;
    }
    Sample guess = mean_of(inherited(guesses, coarse, x, y, radius + jump_at(level)));
    intn wanted = foreground & (guess.weight > 0.01f);
    if (!any_lane(wanted)) {
        return;
    }
    Sample back = fetch_back(samples, shape, x, y, fetch_share(samples, shape, x, y));
    wanted &= back.weight == 0.0f;
    Pixel p = guess.colour;
    floatn ceiling = BRIGHTEST_GUESS * lane_max(brightest_of(fetch_colour(samples, shape, x, y)), 1.0f);
    floatn dimming = ceiling / lane_max(brightest_of(p), ceiling);
    back.colour = choose(wanted, rgba(p.r * dimming, p.g * dimming, p.b * dimming, p.a), back.colour);
    back.radius = wanted ? guess.radius : back.radius;
    back.weight = wanted ? HIDDEN_SHARE * lane_min(4.0f * guess.weight, 1.0f) : back.weight;
    store_back(samples, shape, x, y, back);
}
