// Blurs one slice.

#include "lens/aperture.cl"
#include "lens/planes.cl"

// Blurs the layer and lays it over the level's picture, or under it. Dividing by what is visible extends the slice
// beneath nearer things, so that a slope has no seams. `table` starts with four ints a slice: where its bars are, how
// many, and how many pairs follow them, and its reach. `skipped` has a bit for each plane that is left out.
kernel void blur_slice(Shape shape, Shape layer, global const float *restrict planes, global const int *restrict table,
                       int index, global const ulong *restrict reached, int under, int skipped, float4 barrel, global float *restrict picture) {
    int x = own_x(), top = own_y() * TILE_HEIGHT;
    if (outside(shape, x, top) || !(reached[tile_of(layer, x + APRON, top + APRON)] >> index & 1)) {
        return;
    }
    int4 aperture = vload4(index, table);
    global const Bar *bars = (global const Bar *)(table + aperture.x);
    real own[TILE_HEIGHT], kept[TILE_HEIGHT], scales[TILE_HEIGHT];
    // The cover, what is visible, then the colours and the root. The cover waits in `kept` until what is visible is known.
    for (int turn = 0; turn < TURNS(VISIBLE + 1); turn++) {
        int plane = (COVER + turn) % (VISIBLE + 1);
        if (skipped >> plane & 1) {
            continue;
        }
        real sums[TILE_HEIGHT], total = 0.0f;
        global const float *centre = planes + plane * PLANE(layer) + offset_of(layer, x + APRON, top + APRON);
        for (int row = -aperture.w; NATIVE_CPU && row < aperture.w + TILE_HEIGHT; row++) {
            will_need(centre + row * STRIDE(layer) + 2 * LANES + aperture.w - 1);
        }
        #ifdef BARREL
        sum_in_barrel(centre, STRIDE(layer), bars, aperture.y, aperture.z, barrel_at(barrel, x, top), plane == COVER, sums, scales);
#else
        sum_aperture(centre, STRIDE(layer), bars, aperture.y, aperture.z, sums);
#endif
        if (plane == COVER) {
            UNROLLED(row, TILE_HEIGHT) {
                kept[row] = sums[row];
                total += sums[row];
            }
            // The marks go by whole tiles and ranges of radii, and so promise more than is there.
            if (!any_lane(total != 0.0f)) {
                return;
            }
            continue;
        }
        UNROLLED(row, TILE_HEIGHT) {
            global float *at = picture + limited(plane, 0, COVER) * PLANE(shape) + offset_of(shape, x, top + row);
            will_need(at + LANES);
            real before = load_lanes(at), sum = sums[row];
            if (plane == VISIBLE) {
                own[row] = 1.0f / greatest(sum, 1e-12f);
                sum = kept[row];
                store_lanes(at + PLANE(shape), load_lanes(at + PLANE(shape)) + sum);
                kept[row] = under ? (real)1.0f : saturated(1.0f - sum * own[row]);
                own[row] *= under ? saturated(1.0f - before) : (real)1.0f;
            }
            store_lanes(at, sum * own[row] + before * kept[row]);
        }
    }
}
