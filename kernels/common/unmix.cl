// At a soft edge a pixel mixes a front colour F and a back colour B: I = alpha F + (1 - alpha) B. This estimates all
// three from a first guess at alpha, as Bayesian matting does (Chuang et al., 2001), with one Gaussian for each side.
//
// The Gaussians come from the nearly pure pixels around, spread by push-pull (Gortler et al., 1996). A level of that
// pyramid holds the front side and then the back side, each as planes of weighted colour, weighted squared length, and
// weight.
//
// Most of a picture is far from any edge. In the finest level only the weights are stored there, so a side's other
// planes are undefined wherever its weight is 0.
//
// `coverage` is the guess at alpha: 1 on the front side, 0 on the back side, and below 0 away from any soft edge.
#include "downsample.cl"

#define SQUARES CHANNELS
#define SIDE_WEIGHT (CHANNELS + 1)
#define SIDE_PLANES (CHANNELS + 2)

INLINE floatn dot_colours(Pixel p, Pixel q) {
    return p.r * q.r + p.g * q.g + p.b * q.b + (CHANNELS == 4 ? p.a * q.a : 0.0f);
}

// Light and shade, and so texture, scale a pixel's colour and leave its alpha.
INLINE Pixel light_of(Pixel p) {
    return rgba(p.r, p.g, p.b, 0.0f);
}

INLINE intn is_soft(floatn coverage) {
    return (coverage > 0.0f) & (coverage < 1.0f);
}

INLINE floatn moment_of(Pixel p, int plane) {
    return plane == SIDE_WEIGHT ? (floatn)1.0f : plane == SQUARES ? dot_colours(p, p) : plane == 0 ? p.r : plane == 1 ? p.g : plane == 2 ? p.b : p.a;
}

// The first level, of half the picture's size. A pixel counts for a side with the eighth power of its share.
kernel void gather_sides(PlaneLayout shape, PlaneLayout fine, SOURCE in, global const float *restrict coverage, global float *restrict level) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel colours[4];
    floatn shares[4];
    intn counts = 0;
    UNROLLED(i, 4) {
        shares[i] = fetch_plane(coverage, fine, 2 * x + i % 2 * LANES, 2 * y + i / 2);
        counts |= shares[i] >= 0.0f;
    }
    if (!any_lane(counts)) {
        UNROLLED(side, 2) {
            store_lanes(level + (side * SIDE_PLANES + SIDE_WEIGHT) * PLANE(shape) + offset_of(shape, x, y), 0.0f);
        }
        return;
    }
    UNROLLED(i, 4) {
        colours[i] = fetch(in, fine, 2 * x + i % 2 * LANES, 2 * y + i / 2);
    }
    for (int side = 0; side < LOOP_COUNT(2); side++) {
        floatn weights[4];
        UNROLLED(i, 4) {
            floatn share = shares[i] < 0.0f ? 0.0f : side == 0 ? shares[i] : 1.0f - shares[i];
            share *= share;
            share *= share;
            weights[i] = 0.25f * share * share;
        }
        UNROLLED(plane, SIDE_PLANES) {
            floatn first = weights[0] * moment_of(colours[0], plane) + weights[2] * moment_of(colours[2], plane);
            floatn second = weights[1] * moment_of(colours[1], plane) + weights[3] * moment_of(colours[3], plane);
            store_lanes(level + (side * SIDE_PLANES + plane) * PLANE(shape) + offset_of(shape, x, y), pair_sum(first, second));
        }
    }
}

kernel void reduce_sides(PlaneLayout shape, PlaneLayout fine, global const float *restrict finer, global float *restrict level) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    for (int side = 0; side < LOOP_COUNT(2); side++) {
        floatn weights[4];
        intn has_weight = 0;
        UNROLLED(i, 4) {
            weights[i] = fetch_plane(finer + (side * SIDE_PLANES + SIDE_WEIGHT) * PLANE(fine), fine, 2 * x + i % 2 * LANES, 2 * y + i / 2);
            has_weight |= weights[i] > 0.0f;
        }
        bool any_weight = any_lane(has_weight);
        for (int plane = side * SIDE_PLANES; plane < LOOP_COUNT((side + 1) * SIDE_PLANES); plane++) {
            floatn runs[2] = {0.0f, 0.0f};
            if (any_weight) {
                UNROLLED(i, 4) {
                    floatn value = fetch_plane(finer + plane * PLANE(fine), fine, 2 * x + i % 2 * LANES, 2 * y + i / 2);
                    runs[i % 2] += weights[i] > 0.0f ? value : 0.0f;
                }
            }
            store_lanes(level + plane * PLANE(shape) + offset_of(shape, x, y), 0.25f * pair_sum(runs[0], runs[1]));
        }
    }
}

// Interpolates all planes of one side from a level of half the resolution.
INLINE void bilinear(global const float *level, int side, PlaneLayout coarse, int x, int y, floatn *sums) {
    global const float *planes = level + side * SIDE_PLANES * PLANE(coarse);
    floatn to_left = ((x + lane_numbers()) & 1) != 0 ? (floatn)0.75f : (floatn)0.25f;
    float to_above = y & 1 ? 0.75f : 0.25f;
    UNROLLED(plane, SIDE_PLANES) {
        sums[plane] = 0.0f;
    }
    for (int i = 0; i < LOOP_COUNT(4); i++) {
        int tap_x = x + (i & 1 ? 1 : -1), tap_y = y + (i & 2 ? 1 : -1);
        floatn share = (i & 1 ? 1.0f - to_left : to_left) * (i & 2 ? 1.0f - to_above : to_above);
        intn has_weight = fetch_coarse(planes + SIDE_WEIGHT * PLANE(coarse), coarse, tap_x, tap_y) > 0.0f;
        UNROLLED(plane, SIDE_PLANES) {
            sums[plane] += has_weight ? share * fetch_coarse(planes + plane * PLANE(coarse), coarse, tap_x, tap_y) : 0.0f;
        }
    }
}

// The push step: where a side's weight is below 1, the coarser level fills the gap. Its values are scaled by
// `from_afar`.
kernel void fill_sides(PlaneLayout shape, PlaneLayout coarse, global const float *restrict coarser, float from_afar, int finest,
                       global float *restrict level) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    // In the finest level, a cell that holds nothing of either side is far from any edge, and nobody reads it.
    global const float *weight = level + SIDE_WEIGHT * PLANE(shape) + offset_of(shape, x, y);
    intn read = finest ? load_lanes(weight) + load_lanes(weight + SIDE_PLANES * PLANE(shape)) > 0.0f : (intn)(-1);
    for (int side = 0; side < LOOP_COUNT(2) && any_lane(read); side++) {
        global float *at = level + side * SIDE_PLANES * PLANE(shape) + offset_of(shape, x, y);
        floatn lacking = read ? from_afar * saturated(1.0f - load_lanes(at + SIDE_WEIGHT * PLANE(shape))) : 0.0f;
        if (any_lane(lacking > 0.0f)) {
            floatn far_off[SIDE_PLANES];
            bilinear(coarser, side, coarse, x, y, far_off);
            UNROLLED(plane, SIDE_PLANES) {
                store_lanes(at + plane * PLANE(shape), load_lanes(at + plane * PLANE(shape)) + lacking * far_off[plane]);
            }
        }
    }
}

// Two floors that are added to a side's variance: one relative to its squared colour, and one absolute.
#define LEAST_TEXTURE 0.003f
#define LEAST_NOISE 1e-5f

// A side's mean colour and its variance. `otherwise` is for where nothing of the side is in reach.
INLINE Pixel side_colour(global const float *level, int side, PlaneLayout coarse, int x, int y, Pixel otherwise, floatn *variance) {
    floatn sums[SIDE_PLANES];
    bilinear(level, side, coarse, x, y, sums);
    floatn scale = 1.0f / lane_max(sums[SIDE_WEIGHT], 1e-20f);
    Pixel mean = times(rgba(sums[0], sums[1], sums[2], CHANNELS == 4 ? sums[3] : sums[SIDE_WEIGHT]), scale);
    mean = choose(sums[SIDE_WEIGHT] > 1e-20f, mean, otherwise);
    floatn spread = lane_max(sums[SQUARES] * scale - dot_colours(mean, mean), 0.0f);
    *variance = spread + LEAST_TEXTURE * dot_colours(light_of(mean), mean) + LEAST_NOISE;
    return mean;
}

// Clamps a channel of B so that neither F nor B turns negative: (1 - alpha) B lies between 0 and the pixel's own value.
INLINE floatn possible(floatn back, floatn mixed, floatn back_share) {
    return lane_min(lane_max(back, lane_min(mixed, 0.0f)), lane_max(mixed, mixed / lane_max(back_share, 1e-6f)));
}

// Returns the back colour, and replaces the guess in `alpha`. The guess has a variance of `uncertainty` alpha (1 -
// alpha). The residual I - (alpha F + (1 - alpha) B) is shared among alpha, F and B in proportion to their variances.
// So colour corrects alpha where the sides are smooth and differ, and the texture of a busy background stays in the
// background.
//
// `shading` is the share of each side's variance that is taken to be light and shade, which change a colour's brightness
// and leave its hue. The greater it is, the more hue counts against brightness.
INLINE Pixel unmix(Pixel mixed, floatn *alpha, float uncertainty, float shading, global const float *sides, PlaneLayout coarse, int x, int y) {
    floatn front_variance, back_variance, a = saturated(*alpha);
    Pixel front = side_colour(sides, 0, coarse, x, y, mixed, &front_variance);
    Pixel back = side_colour(sides, 1, coarse, x, y, mixed, &back_variance);
    Pixel contrast = add_weighted(front, back, -1.0f), from_back = add_weighted(mixed, back, -1.0f);
    floatn doubt = uncertainty * a * (1.0f - a), noise = a * a * front_variance + (1.0f - a) * (1.0f - a) * back_variance;
    // The contrast times the inverse of the texture's covariance, which is longest along the pixel's own colour.
    Pixel light = light_of(mixed);
    Pixel telling = add_weighted(contrast, light, -shading * dot_colours(contrast, light) / (dot_colours(light, light) + LEAST_NOISE));
    a = saturated(a + doubt * dot_colours(telling, add_weighted(from_back, contrast, -a))
                      / (doubt * dot_colours(telling, contrast) + (1.0f - shading) * noise));
    floatn rest = 1.0f - a;
    back = add_weighted(back, add_weighted(from_back, contrast, -a), rest * back_variance / (a * a * front_variance + rest * rest * back_variance));
    *alpha = a;
    return rgba(possible(back.r, mixed.r, rest), possible(back.g, mixed.g, rest), possible(back.b, mixed.b, rest), saturated(possible(back.a, mixed.a, rest)));
}
