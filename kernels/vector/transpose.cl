// Turns a block of 16 by 16 floats in registers, so that lanes run down a column and not along a row.

#include "frame.cl"

// Deals the lanes of each pair of rows out, even ones to the upper half of the block and odd ones to the lower.
INLINE void deal(const floatn *from, floatn *to) {
    UNROLLED(i, 8) {
        to[i] = evens(from[2 * i], from[2 * i + 1]);
        to[i + 8] = odds(from[2 * i], from[2 * i + 1]);
    }
}

// Each deal rotates the 8 bits of an element's index by one; four swap the row's bits with the column's.
INLINE void transpose(floatn *block) {
    floatn dealt[16];
    deal(block, dealt);
    deal(dealt, block);
    deal(block, dealt);
    deal(dealt, block);
}
