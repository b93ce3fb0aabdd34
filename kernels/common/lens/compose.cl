// Joins the pictures of the levels.

#include "lens/planes.cl"

kernel void clear_picture(Shape shape, global float *picture) {
    int x = own_x(), y = own_y();
    if (!outside(shape, x, y)) {
        UNROLLED(plane, RECEIVED + 1) {
            store_lanes(picture + plane * PLANE(shape) + offset_of(shape, x, y), 0.0f);
        }
    }
}

// Catmull-Rom, at a quarter of the way from the second value to the third, or at three quarters. It keeps the rim of a
// bokeh crisp, and is held between those two values so that the rim gets no dark ring.
INLINE real cubic(real a, real b, real c, real d, whole quarter) {
    real near = quarter ? b : c, far = quarter ? c : b;
    real sum = near + 0.2265625f * (far - near) - 0.0703125f * ((quarter ? a : d) - near) - 0.0234375f * ((quarter ? d : a) - near);
    return least(greatest(sum, least(b, c)), greatest(b, c));
}

// The two rows of the fine picture that lie between the coarse rows that hold y and y + 1; y is odd.
INLINE void enlarged(global const float *plane, Shape coarse, int x, int y, real *upper, real *lower) {
    whole odd = ((x + lane_numbers()) & 1) != 0;
    real rows[4];
    UNROLLED(i, 4) {
        int row = y - 2 + 2 * i;
        rows[i] = cubic(fetch_coarse(plane, coarse, x - 3, row), fetch_coarse(plane, coarse, x - 1, row),
                        fetch_coarse(plane, coarse, x + 1, row), fetch_coarse(plane, coarse, x + 3, row), odd);
    }
    *upper = cubic(rows[0], rows[1], rows[2], rows[3], (whole)(-1));
    *lower = cubic(rows[0], rows[1], rows[2], rows[3], (whole)0);
}

// Doubles a picture's resolution, into this level's picture or over it. A work-item computes two rows.
// `skipped` has a bit for each plane that is left out.
kernel void enlarge_picture(Shape shape, Shape coarse, global const float *restrict coarser, int over,
                            int skipped, global float *restrict picture) {
    int x = own_x(), y = 2 * own_y() - 1;
    if (outside(shape, x, y)) {
        return;
    }
    real rows[2], kept[2];
    bool empty = false;
    for (int turn = 0; turn < TURNS(RECEIVED + 1); turn++) {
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
                store_lanes(at, over ? rows[row] + (plane == RECEIVED ? (real)1.0f : kept[row]) * load_lanes(at) : rows[row]);
            }
        }
    }
}

// Green was blurred into a picture of its own, with its own cover.
kernel void take_green(Shape shape, global const float *restrict green, global float *restrict picture) {
    int x = own_x(), y = own_y(), at = offset_of(shape, x, y);
    if (!outside(shape, x, y)) {
        real cover = load_lanes(picture + at + COVER * PLANE(shape)), own = load_lanes(green + at + COVER * PLANE(shape));
        store_lanes(picture + at + PLANE(shape), load_lanes(green + at + PLANE(shape)) * (own == cover ? 1.0f : cover / greatest(own, 1e-12f)));
    }
}

// Beside a sharper thing, a slice was extended with the mean of what is seen of it. Nothing says that a
// light goes on there, so that part is held to so many times the brightness that the roots give.
#define BRIGHTEST_EXTENSION 3.0f

// The cover falls short of 1 where nothing at all is known of what lies behind.
kernel void finish_picture(Shape shape, global const float *restrict picture, TARGET out) {
    int x = own_x(), y = own_y();
    if (outside(shape, x, y)) {
        return;
    }
    global const float *at = picture + offset_of(shape, x, y);
    real scale = 1.0f / greatest(load_lanes(at + COVER * PLANE(shape)), 1e-12f);
    Pixel p = times(fetch_colour(picture, shape, x, y), scale);
    real root = load_lanes(at + ROOT * PLANE(shape)) * scale, seen = saturated(load_lanes(at + RECEIVED * PLANE(shape)));
    real ceiling = BRIGHTEST_EXTENSION * root * root, brightness = brightness_of(p);
    real dimming = brightness > ceiling ? seen + (1.0f - seen) * (ceiling / brightness) : (real)1.0f;
    store(out, shape, x, y, rgba(p.r * dimming, p.g * dimming, p.b * dimming, saturated(p.a)));
}
