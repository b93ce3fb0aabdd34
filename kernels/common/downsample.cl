// Halves the resolution along a row: the neighbouring pixels of two consecutive vectors are added in pairs, into one
// vector.

#include "frame.cl"

INLINE floatn pair_sum(floatn first, floatn second) {
    return evens(first, second) + odds(first, second);
}

INLINE Pixel pair_sums(Pixel p, Pixel q) {
    return rgba(pair_sum(p.r, q.r), pair_sum(p.g, q.g), pair_sum(p.b, q.b), pair_sum(p.a, q.a));
}
