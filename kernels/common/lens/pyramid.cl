// From pixels to samples, and from each level of samples to the next.

#include "lens/samples.cl"
#include "unmix.cl"

// The least and the greatest radius among 3 by 3 pixels.
INLINE void radii_around(global const float *radii, PlaneLayout shape, int x, int y, floatn *near, floatn *far) {
    *near = MAXFLOAT;
    *far = -MAXFLOAT;
    UNROLLED(i, 9) {
        floatn radius = fetch_plane(radii, shape, x + i % 3 - 1, y + i / 3 - 1);
        *near = lane_min(*near, radius);
        *far = lane_max(*far, radius);
    }
}

// Marks the pixels on a hard depth edge, whose colours mix two surfaces, with a low weight. A soft edge is left to
// soft_edges.cl.
kernel void find_edges(PlaneLayout shape, global const float *restrict radii, int has_coverage, global const float *restrict coverage,
                       global float *restrict purity) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        floatn near, far;
        radii_around(radii, shape, x, y, &near, &far);
        intn edge = far - near > jump_at(0);
        for (int i = 0; has_coverage && i < LOOP_COUNT(9) && any_lane(edge); i++) {
            edge &= !is_soft(fetch_plane(coverage, shape, x + i % 3 - 1, y + i / 3 - 1));
        }
        store_lanes(purity + offset_of(shape, x, y), edge ? (floatn)0.02f : (floatn)1.0f);
    }
}



// Gaussian weights for taps -2 to 2 along one axis: exp(-d^2 / 2) for the colours, and exp(-d^2 / 0.6), normalised, for
// the share.
constant float COLOUR_BELL[5] = {0.135335f, 0.606531f, 1.0f, 0.606531f, 0.135335f};
constant float SHARE_BELL[5] = {0.000922f, 0.136837f, 0.724482f, 0.136837f, 0.000922f};

// Where the squared distance between the two surfaces' colours is below this, the depth map decides the share, and not
// the colour.
#define LOW_CONTRAST 0.01f

// The depth map also decides where that squared distance is below this many times the surfaces' own variance.
#define TEXTURE 4.0f
// Mixed pixels on the outline add a variance of up to this share of that squared distance. It does not count as
// texture.
#define MIXED 0.01f

// What is brighter than this, where white is 1, may be a light.
#define LIGHT 1.0f

// Splits each pixel on a hard depth edge into a front and a back sample. Such a pixel mixes two surfaces but has one
// depth. Its 5 by 5 neighbours give each surface's colour. Projecting the pixel onto the line between those two colours
// gives the shares.
kernel void split_edges(PlaneLayout shape, SOURCE in, global const float *restrict radii, global const float *restrict purity,
                        global float *restrict samples) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel colour = load(in, shape, x, y);
    floatn radius = load_lanes(radii + offset_of(shape, x, y));
    intn edge = load_lanes(purity + offset_of(shape, x, y)) < 1.0f;
    Sample front = sample_of(colour, radius, 1.0f), back = no_sample();
    if (any_lane(edge)) {
        floatn near, far, front_by_depth = 0.0f;
        radii_around(radii, shape, x, y, &near, &far);
        floatn middle = 0.5f * (near + far);
        Sample before = no_sample(), behind = no_sample();
        for (int i = 0; i < LOOP_COUNT(25); i++) {
            int column = i % 5, row = i / 5, tap_x = x + column - 2, tap_y = y + row - 2;
            // In place of a radius, the sums carry the squares of the colours.
            Pixel own = fetch(in, shape, tap_x, tap_y);
            Sample tap = sample_of(own, dot_colours(own, own), 0.0f);
            floatn weight = COLOUR_BELL[column] * COLOUR_BELL[row] * fetch_plane(purity, shape, tap_x, tap_y);
            // A light says nothing of its neighbours' colour.
            floatn glare = lane_min(lane_max(brightest_of(tap.colour) * (1.0f / LIGHT), 1.0f), 1e4f);
            weight /= glare * glare;
            intn in_front = fetch_plane(radii, shape, tap_x, tap_y) < middle;
            before = add_sample(before, tap, in_front ? weight : 0.0f);
            behind = add_sample(behind, tap, in_front ? 0.0f : weight);
            front_by_depth += in_front ? (floatn)(SHARE_BELL[column] * SHARE_BELL[row]) : (floatn)0.0f;
        }
        Pixel near_colour = mean_of(before).colour, far_colour = mean_of(behind).colour;
        Pixel contrast = add_weighted(near_colour, far_colour, -1.0f), from_far = add_weighted(colour, far_colour, -1.0f);
        floatn variance = mean_of(before).radius - dot_colours(near_colour, near_colour) + mean_of(behind).radius
                        - dot_colours(far_colour, far_colour);
        floatn doubt = LOW_CONTRAST + TEXTURE * lane_max(variance - MIXED * dot_colours(contrast, contrast), 0.0f);
        floatn cover = saturated((dot_colours(from_far, contrast) + doubt * front_by_depth) / (dot_colours(contrast, contrast) + doubt));
        // A pixel that is far brighter than both surfaces is a light, and belongs where the map has it.
        floatn surfaces = lane_max(lane_max(brightest_of(near_colour), brightest_of(far_colour)), LIGHT);
        floatn stray = smooth_ramp(2.0f, 6.0f, brightest_of(colour) / surfaces);
        cover += stray * ((radius < middle ? (floatn)1.0f : (floatn)0.0f) - cover);
        // The residual is shared between the two colours by least squares, so that the samples mix back into the pixel.
        floatn share = 1.0f - cover;
        Pixel rest = times(add_weighted(from_far, contrast, -cover), 1.0f / (cover * cover + share * share));
        front.colour = choose(edge, add_weighted(near_colour, rest, cover), colour);
        front.radius = edge & (radius >= middle) ? near : radius;
        back = sample_of(add_weighted(far_colour, rest, share), radius < middle ? far : radius,
                         edge ? lane_max(share, HIDDEN_SHARE) : 0.0f);
    }
    store_sample(samples, FRONT, shape, x, y, front);
    store_back(samples, shape, x, y, back);
}

INLINE Sample cell_mean(Sample p, Sample q) {
    return mean_of(sample_of(pair_sums(p.colour, q.colour), pair_sum(p.radius, q.radius), pair_sum(p.weight, q.weight)));
}

// Halves the resolution: the eight samples of 2 by 2 cells become two. If their radii span more than jump_at(level),
// they are split into front and back at the middle of that range. Otherwise all go into the front sample.
kernel void downsample_samples(PlaneLayout shape, PlaneLayout fine, global const float *restrict finer, int level,
                           global float *restrict samples) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    floatn near[2], far[2];
    bool has_back = false;
    UNROLLED(run, 2) {
        near[run] = MAXFLOAT;
        far[run] = -MAXFLOAT;
        UNROLLED(row, 2) {
            int fine_x = 2 * x + run * LANES, fine_y = 2 * y + row;
            floatn share = fetch_share(finer, fine, fine_x, fine_y);
            floatn front = fetch_radius(finer, FRONT, fine, fine_x, fine_y), back = front;
            if (any_lane(share > 0.0f)) {
                back = share > 0.0f ? fetch_radius(finer, BACK, fine, fine_x, fine_y) : front;
                has_back = true;
            }
            near[run] = lane_min(near[run], share < 1.0f ? front : back);
            far[run] = lane_max(far[run], back);
        }
    }
    floatn nearest = lane_min(evens(near[0], near[1]), odds(near[0], near[1]));
    floatn farthest = lane_max(evens(far[0], far[1]), odds(far[0], far[1]));
    floatn parting = farthest - nearest > jump_at(level) ? 0.5f * (nearest + farthest) : MAXFLOAT;

    // Most cells hold one surface, and are plain means.
    if (!has_back && !any_lane(parting < MAXFLOAT)) {
        UNROLLED(plane, CHANNELS + 1) {
            store_lanes(samples + plane * PLANE(shape) + offset_of(shape, x, y), halved(finer + plane * PLANE(fine), fine, x, y));
        }
        store_back(samples, shape, x, y, no_sample());
        return;
    }

    Sample before[2], behind[2];
    UNROLLED(run, 2) {
        floatn middle = run == 0 ? first_doubled(parting) : second_doubled(parting);
        before[run] = behind[run] = no_sample();
        UNROLLED(row, 2) {
            int fine_x = 2 * x + run * LANES, fine_y = 2 * y + row;
            floatn share = fetch_share(finer, fine, fine_x, fine_y);
            int sides = any_lane(share > 0.0f) ? 2 : 1;
            for (int side = 0; side < sides; side++) {
                Sample s = side == 0 ? fetch_front(finer, fine, fine_x, fine_y, share)
                                     : fetch_back(finer, fine, fine_x, fine_y, share);
                before[run] = add_sample(before[run], s, s.radius < middle ? 0.25f * s.weight : 0.0f);
                behind[run] = add_sample(behind[run], s, s.radius < middle ? 0.0f : 0.25f * s.weight);
            }
        }
    }
    store_sample(samples, FRONT, shape, x, y, cell_mean(before[0], before[1]));
    store_back(samples, shape, x, y, cell_mean(behind[0], behind[1]));
}
