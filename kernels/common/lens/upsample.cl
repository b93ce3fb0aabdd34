// Joins the pictures of the levels.

#include "lens/planes.cl"

kernel void clear_picture(PlaneLayout shape, global float *picture) {
    int x = item_x(), y = item_y();
    if (!outside(shape, x, y)) {
        UNROLLED(plane, RECEIVED + 1) {
            store_lanes(picture + plane * PLANE(shape) + offset_of(shape, x, y), 0.0f);
        }
    }
}

// Catmull-Rom, at a quarter of the way from the second value to the third, or at three quarters. It keeps the rim of a
// bokeh crisp, and is held between those two values so that the rim gets no dark ring.
INLINE floatn cubic(floatn a, floatn b, floatn c, floatn d, intn quarter) {
    floatn near = quarter ? b : c, far = quarter ? c : b;
    floatn sum = near + 0.2265625f * (far - near) - 0.0703125f * ((quarter ? a : d) - near) - 0.0234375f * ((quarter ? d : a) - near);
    return lane_min(lane_max(sum, lane_min(b, c)), lane_max(b, c));
}

// The two rows of the fine picture that lie between the coarse rows that hold y and y + 1; y is odd.
INLINE void enlarged(global const float *plane, PlaneLayout coarse, int x, int y, floatn *upper, floatn *lower) {
    intn odd = ((x + lane_numbers()) & 1) != 0;
    floatn rows[4];
    UNROLLED(i, 4) {
        int row = y - 2 + 2 * i;
        rows[i] = cubic(fetch_coarse(plane, coarse, x - 3, row), fetch_coarse(plane, coarse, x - 1, row),
                        fetch_coarse(plane, coarse, x + 1, row), fetch_coarse(plane, coarse, x + 3, row), odd);
    }
    *upper = cubic(rows[0], rows[1], rows[2], rows[3], (intn)(-1));
    *lower = cubic(rows[0], rows[1], rows[2], rows[3], (intn)0);
}

// Doubles a picture's resolution, into this level's picture or over it. A work-item computes two rows.
// `skipped` has a bit for each plane that is left out.
kernel void upsample_picture(PlaneLayout shape, PlaneLayout coarse, global const float *restrict coarser, int over,
                            int skipped, global float *restrict picture) {
    int x = item_x(), y = 2 * item_y() - 1;
    if (outside(shape, x, y)) {
        return;
    }
    floatn rows[2], kept[2];
    bool empty = false;
    for (int turn = 0; turn < LOOP_COUNT(RECEIVED + 1); turn++) {
        int plane = (COVER + turn) % (RECEIVED + 1);
        if (skipped >> plane & 1) {
            continue;
        }
        if (!empty) {
            enlarged(coarser + plane * PLANE(coarse), coarse, x, y, &rows[0], &rows[1]);
        }
        if (plane == COVER) {
            kept[0] = saturated(1.0f - rows[0]);
            kept[1] = saturated(1.0f - rows[1]);
            empty = !any_lane((rows[0] != 0.0f) | (rows[1] != 0.0f));
            if (empty && over) {
                return;
            }
        }
        UNROLLED(row, 2) {
            if (y + row >= 0 && y + row < HEIGHT(shape)) {
                global float *at = picture + plane * PLANE(shape) + offset_of(shape, x, y + row);
                store_lanes(at, over ? rows[row] + (plane == RECEIVED ? (floatn)1.0f : kept[row]) * load_lanes(at) : rows[row]);
            }
        }
    }
}

// Green was blurred into a picture of its own, with its own cover.
kernel void take_green(PlaneLayout shape, global const float *restrict green, global float *restrict picture) {
    int x = item_x(), y = item_y(), at = offset_of(shape, x, y);
    if (!outside(shape, x, y)) {
        floatn cover = load_lanes(picture + at + COVER * PLANE(shape)), own = load_lanes(green + at + COVER * PLANE(shape));
        store_lanes(picture + at + PLANE(shape), load_lanes(green + at + PLANE(shape)) * (own == cover ? 1.0f : cover / lane_max(own, 1e-12f)));
    }
}

// Beside a sharper thing, a slice was extended with the mean of what is seen of it. Nothing says that a
// light goes on there, so that part is held to so many times the brightness that the roots give.
#define BRIGHTEST_EXTENSION 3.0f

// The cover falls short of 1 where nothing at all is known of what lies behind.
kernel void finish_picture(PlaneLayout shape, global const float *restrict picture, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    global const float *at = picture + offset_of(shape, x, y);
    floatn scale = 1.0f / lane_max(load_lanes(at + COVER * PLANE(shape)), 1e-12f);
    Pixel p = times(fetch_colour(picture, shape, x, y), scale);
    floatn root = load_lanes(at + SQRT_BRIGHTNESS * PLANE(shape)) * scale, seen = saturated(load_lanes(at + RECEIVED * PLANE(shape)));
    floatn ceiling = BRIGHTEST_EXTENSION * root * root, brightness = brightness_of(p);
    floatn dimming = brightness > ceiling ? seen + (1.0f - seen) * (ceiling / brightness) : (floatn)1.0f;
    store(out, shape, x, y, rgba(p.r * dimming, p.g * dimming, p.b * dimming, saturated(p.a)));
}
