// Joins the pictures of the pyramid's levels, and makes the finished frame of them. A work-item computes TILE_HEIGHT
// rows.
#include "lens/tile_classes.cl"

// Catmull-Rom, at a quarter of the way from `near` to `far`. It keeps the rim of a bokeh disc crisp, and is clamped
// between those two values so that the rim gets no dark ring.
INLINE floatn cubic(floatn before, floatn near, floatn far, floatn beyond) {
    floatn sum = near + 0.2265625f * (far - near) - 0.0703125f * (before - near) - 0.0234375f * (beyond - near);
    return lane_min(lane_max(sum, lane_min(near, far)), lane_max(near, far));
}

// The rows of a coarse plane that a tile's rows are interpolated from.
#define COARSE_ROWS (TILE_HEIGHT / 2 + 4)

// Whether a plane is constant over all that a tile reads, as the weights of an even background are. Interpolation is
// then skipped. One vector load spans a row of that area; with a single lane, the test would cost as much as it saves.
INLINE bool is_even(global const float *plane, PlaneLayout coarse, int x, int top, float *value) {
    *value = plane[offset_of(coarse, x >> 1, top >> 1)];
    intn differs = LANES == 1 ? -1 : 0;
    for (int i = 0; LANES > 1 && i < LOOP_COUNT(COARSE_ROWS); i++) {
        differs |= lane_abs(fetch_plane(plane, coarse, (x >> 1) - 2, (top >> 1) - 2 + i) - *value) > 1e-6f * fabs(*value);
    }
    return !any_lane(differs);
}

// Doubles the resolution of one plane, for the rows from `top` on.
INLINE void upsample_rows(global const float *picture, int plane, PlaneLayout coarse, int x, int top, floatn *rows) {
    global const float *from = picture + plane * PLANE(coarse);
    UNROLLED(row, TILE_HEIGHT / 2) {
        prefetch_line(from + offset_of(coarse, (x >> 1) + 2 * LANES, (top >> 1) + 2 + row));
    }
    float value;
    if (plane >= COVER && is_even(from, coarse, x, top, &value)) {
        UNROLLED(row, TILE_HEIGHT) {
            rows[row] = value;
        }
        return;
    }
    floatn across[COARSE_ROWS];
    for (int i = 0; i < LOOP_COUNT(COARSE_ROWS); i++) {
        floatn taps[4];
        fetch_cubic_taps(from, coarse, x, (top >> 1) - 2 + i, taps);
        across[i] = cubic(taps[0], taps[1], taps[2], taps[3]);
    }
    UNROLLED(pair, TILE_HEIGHT / 2) {
        rows[2 * pair] = cubic(across[pair + 3], across[pair + 2], across[pair + 1], across[pair]);
        rows[2 * pair + 1] = cubic(across[pair + 1], across[pair + 2], across[pair + 3], across[pair + 4]);
    }
}

INLINE bool any_row(const floatn *rows) {
    intn found = 0;
    UNROLLED(row, TILE_HEIGHT) {
        found |= rows[row] != 0.0f;
    }
    return any_lane(found);
}

// Starts a level's picture, empty or from the coarser one. Only the mixed tiles have a picture at this level. Those
// that are HALVED_EARLY read `early` in place of `late`; `has_fields` says which of the two exist. `shape` is that of
// the band that starts at the level's row `band_top`.
kernel void upsample_picture(PlaneLayout shape, PlaneLayout coarse, int2 has_fields, global const float *late, global const float *early,
                             PlaneLayout layer, global const int *restrict classes, int band_top, global float *restrict picture) {
    int x = item_x(), top = item_y() * TILE_HEIGHT;
    int flags = outside(shape, x, top) ? UNWANTED_TILE : class_at(classes, layer, x, band_top + top);
    if (CLASS_OF(flags) != MIXED_TILE) {
        return;
    }
    global const float *coarser = flags & HALVED_EARLY ? early : late;
    floatn rows[TILE_HEIGHT];
    UNROLLED(row, TILE_HEIGHT) {
        rows[row] = 0.0f;
    }
    bool empty = !(flags & HALVED_EARLY ? has_fields.y : has_fields.x);
    for (int turn = 0; turn < LOOP_COUNT(RECEIVED + 1); turn++) {
        int plane = (COVER + turn) % (RECEIVED + 1);
        if (!empty) {
            upsample_rows(coarser, plane, coarse, x, band_top + top, rows);
        }
        if (plane == COVER) {
            empty = !any_row(rows);
        }
        UNROLLED(row, TILE_HEIGHT) {
            store_lanes(picture + plane * PLANE(shape) + offset_of(shape, x, top + row), rows[row]);
        }
    }
}

kernel void copy_picture(PlaneLayout shape, global const float *restrict picture, global float *restrict copy) {
    int x = item_x(), y = item_y();
    for (int plane = 0; plane < LOOP_COUNT(RECEIVED + 1) && !outside(shape, x, y); plane++) {
        int at = plane * PLANE(shape) + offset_of(shape, x, y);
        store_lanes(copy + at, load_lanes(picture + at));
    }
}

// A pixel with less cover has got no light. That happens in a small gap between nearer things, if the aperture has a
// dark middle. It then keeps its own colour.
#define UNLIT 1e-6f

// Beside a nearer thing, a slice is extended with the mean of its visible part; see composite_slice.cl. A lamp in that
// mean would be counted again for the hidden part, and its disc would flare along the outline. So the extended part's
// brightness is limited to this many times mean(sqrt(brightness))^2. A few very bright pixels hardly move that mean.
#define BRIGHTEST_EXTENSION 3.0f

// Makes the finished frame. By its class, a tile starts from the input, the upsampled far field or the finest level's
// picture. The coarser levels' near field is composited over that, and the result is divided by the cover. The cover
// falls short of 1 where nothing is known of what lies behind. Each field comes twice, as in upsample_picture, and
// with flags for which of them exist. Unwanted tiles are left as they are. The picture and the launch cover
// a `band` from the row `band_top` on.
kernel void finish_picture(PlaneLayout shape, PlaneLayout layer, global const int *restrict classes, global const float *restrict samples,
                           PlaneLayout band, int band_top, global const float *restrict picture, PlaneLayout coarse,
                           int2 has_behinds, int2 has_fronts,
                           global const float *late_behind, global const float *early_behind, global const float *late_front,
                           global const float *early_front, TARGET out) {
    int x = item_x(), top = band_top + item_y() * TILE_HEIGHT;
    int flags = outside(band, x, top - band_top) ? UNWANTED_TILE : class_at(classes, layer, x, top);
    int kind = CLASS_OF(flags), count = clamp_index(HEIGHT(shape) - top, 0, TILE_HEIGHT);
    if (kind == UNWANTED_TILE) {
        return;
    }
    UNROLLED(row, TILE_HEIGHT) {
        prefetch_pixel(out, shape, x + 2 * LANES, top + row);
    }
    bool early = flags & HALVED_EARLY;
    bool has_behind = early ? has_behinds.y : has_behinds.x, has_front = early ? has_fronts.y : has_fronts.x;
    global const float *behind = early ? early_behind : late_behind, *front = early ? early_front : late_front;
    floatn planes[RECEIVED + 1][TILE_HEIGHT], kept[TILE_HEIGHT], over[TILE_HEIGHT];
    bool covered = false, all_seen = false;
    if (has_front) {
        upsample_rows(front, COVER, coarse, x, top, kept);
        covered = any_row(kept);
    }
    if (kind == SHARP_TILE && !covered) {
        for (int row = 0; row < count; row++) {
            store(out, shape, x, top + row, fetch_colour(samples, shape, x, top + row));
        }
        return;
    }
    for (int turn = 0; turn < LOOP_COUNT(RECEIVED + 1); turn++) {
        int plane = RECEIVED - turn;
        floatn *rows = planes[plane];
        // The limit acts only on what was extended.
        bool needed = plane != SQRT_BRIGHTNESS || !all_seen;
        if (needed && kind == COARSE_TILE && has_behind) {
            upsample_rows(behind, plane, coarse, x, top, rows);
        } else {
            global const float *from = kind == SHARP_TILE ? samples + plane * PLANE(shape) + offset_of(shape, x, top)
                                                          : picture + plane * PLANE(band) + offset_of(band, x, top - band_top);
            bool stored = needed && (kind == MIXED_TILE || (kind == SHARP_TILE && plane < CHANNELS));
            UNROLLED(row, TILE_HEIGHT) {
                rows[row] = stored ? load_lanes(from + row * STRIDE(shape)) : (floatn)(kind == SHARP_TILE ? 1.0f : 0.0f);
            }
        }
        if (needed && covered) {
            upsample_rows(front, plane, coarse, x, top, over);
            UNROLLED(row, TILE_HEIGHT) {
                rows[row] = over[row] + (plane == RECEIVED ? (floatn)1.0f : saturated(1.0f - kept[row])) * rows[row];
            }
        }
        if (plane == RECEIVED) {
            UNROLLED(row, TILE_HEIGHT) {
                over[row] = rows[row] < 0.99999f ? 1.0f : 0.0f;
            }
            all_seen = !any_row(over);
        }
    }
    for (int row = 0; row < count; row++) {
        floatn scale = 1.0f / lane_max(planes[COVER][row], 1e-12f), dimming = 1.0f;
        Pixel p = times(rgba(planes[0][row], planes[1][row], planes[2][row], planes[CHANNELS == 4 ? 3 : COVER][row]), scale);
        if (!all_seen) {
            floatn root = planes[SQRT_BRIGHTNESS][row] * scale, seen = saturated(planes[RECEIVED][row]);
            floatn ceiling = BRIGHTEST_EXTENSION * root * root, brightness = brightness_of(p);
            dimming = brightness > ceiling ? seen + (1.0f - seen) * (ceiling / brightness) : dimming;
        }
        p = rgba(p.r * dimming, p.g * dimming, p.b * dimming, saturated(p.a));
        if (any_lane(planes[COVER][row] < UNLIT)) {
            p = choose(planes[COVER][row] < UNLIT, fetch_colour(samples, shape, x, top + row), p);
        }
        store(out, shape, x, top + row, p);
    }
}
