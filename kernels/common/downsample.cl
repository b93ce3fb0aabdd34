// Halves the resolution along a row: the neighbouring pixels of two consecutive vectors are added in pairs, into one
// vector.

#include "frame.cl"

INLINE floatn pair_sum(floatn first, floatn second) {
    return evens(first, second) + odds(first, second);
}

INLINE Pixel pair_sums(Pixel p, Pixel q) {
    return rgba(pair_sum(p.r, q.r), pair_sum(p.g, q.g), pair_sum(p.b, q.b), pair_sum(p.a, q.a));
}

// For the cells from x, y on, the mean of 2 by 2 cells of a plane of twice the resolution.
INLINE floatn halved(global const float *plane, PlaneLayout fine, int x, int y) {
    floatn first = fetch_plane(plane, fine, 2 * x, 2 * y) + fetch_plane(plane, fine, 2 * x, 2 * y + 1);
    floatn second = fetch_plane(plane, fine, 2 * x + LANES, 2 * y) + fetch_plane(plane, fine, 2 * x + LANES, 2 * y + 1);
    return 0.25f * pair_sum(first, second);
}
