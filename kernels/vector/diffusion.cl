// Thomas's algorithm on 16 lines at once. Elimination leaves u[i] = value[i] + carry[i] u[i+1].

#include "conductance.cl"
#include "transpose.cl"

// A block of 16 by 16 pixels in `scratch`, transposed: the carries, then the values of each channel.
#define BLOCK (16 * (CHANNELS + 1))

// `state` is what passes from block to block: the excess, then the heat of each channel.
INLINE void eliminate(PlaneLayout shape, SOURCE in, global const float *radii, float spread, int x, int top,
                      global floatn *state, global floatn *block) {
    int at = offset_of(shape, x, top), stride = STRIDE(shape);
    intn xs = x + lane_numbers();
    floatn link[16], scale[16], excess = x == 0 ? (floatn)1.0f : state[0];
    UNROLLED(i, 16) {
        global const float *radius = radii + at + i * stride;
        prefetch_line(radius + 32);
        link[i] = xs < WIDTH(shape) - 1 ? link_between(load_lanes(radius), load_lanes(radius + 1), spread) : 0.0f;
    }
    transpose(link);
    UNROLLED(i, 16) {
        scale[i] = 1.0f / (excess + link[i]);
        block[i] = link[i] * scale[i];
        excess = 1.0f + excess * link[i] * scale[i];
    }
    state[0] = excess;

    for (int c = 1; c <= CHANNELS; c++) {
        floatn input[16], heat = x == 0 ? (floatn)0.0f : state[c];
        UNROLLED(i, 16) {
            prefetch_line(in + (c - 1) * PLANE(shape) + at + i * stride + 32);
            input[i] = xs < WIDTH(shape) ? load_lanes(in + (c - 1) * PLANE(shape) + at + i * stride) : 0.0f;
        }
        transpose(input);
        UNROLLED(i, 16) {
            floatn value = (input[i] + heat) * scale[i];
            block[16 * c + i] = value;
            heat = value * link[i];
        }
        state[c] = heat;
    }
}

// The last block's last carry is 0, and so is the heat that elimination left in `state`.
INLINE void substitute(PlaneLayout shape, int x, int top, global floatn *state, global const floatn *block,
                       TARGET out) {
    for (int c = 1; c <= CHANNELS; c++) {
        floatn solved[16], next = state[c];
        UNROLLED(back, 16) {
            int i = 15 - back;
            solved[i] = next = block[16 * c + i] + block[i] * next;
        }
        state[c] = next;
        transpose(solved);
        UNROLLED(i, 16) {
            prefetch_line(out + (c - 1) * PLANE(shape) + offset_of(shape, x - 32, top + i));
            store_lanes(out + (c - 1) * PLANE(shape) + offset_of(shape, x, top + i), solved[i]);
        }
    }
}

// Solves 16 rows. Each block takes two stages: elimination from left to right, and later substitution from right to
// left. A launch runs the stages from `stages.x` up to `stages.y`, so the host can keep launches short.
kernel void diffuse_rows(PlaneLayout shape, SOURCE in, global const float *restrict radii, float spread, int first_row,
                         int2 stages, global floatn *scratch, TARGET out) {
    int top = first_row + get_global_id(0) * 16, blocks = (WIDTH(shape) + 15) / 16;
    global floatn *state = scratch + get_global_id(0) * (blocks + 1) * BLOCK;
    for (int b = stages.x; b < min(stages.y, blocks); b++) {
        eliminate(shape, in, radii, spread, 16 * b, top, state, state + (b + 1) * BLOCK);
    }
    for (int b = 2 * blocks - 1 - max(stages.x, blocks); b >= 2 * blocks - stages.y; b--) {
        substitute(shape, 16 * b, top, state, state + (b + 1) * BLOCK, out);
    }
}

// Solves a strip of `vectors` times 16 columns, in place. Long runs along each row keep the prefetcher fed.
kernel void diffuse_columns(PlaneLayout shape, global float *frame, global const float *restrict radii, float spread,
                            int vectors, global float *restrict carries) {
    int left = get_global_id(0) * vectors * LANES, last = HEIGHT(shape) - 1;
    int count = min(vectors, (WIDTH(shape) - left + LANES - 1) / LANES);
    floatn excess[MOST_STRIP_VECTORS];
    Pixel heat[MOST_STRIP_VECTORS];
    for (int v = 0; v < count; v++) {
        excess[v] = 1.0f;
        heat[v] = transparent_pixel();
    }

    for (int y = 0; y <= last; y++) {
        for (int v = 0; v < count; v++) {
            int x = left + v * LANES, at = offset_of(shape, x, y);
            floatn link = y < last ? link_between(load_lanes(radii + at), load_lanes(radii + at + STRIDE(shape)), spread)
                                 : (floatn)0.0f;
            floatn scale = 1.0f / (excess[v] + link);
            Pixel value = times(plus(load(frame, shape, x, y), heat[v]), scale);
            store(frame, shape, x, y, value);
            store_lanes(carries + at, link * scale);
            excess[v] = 1.0f + excess[v] * link * scale;
            heat[v] = times(value, link);
        }
    }

    for (int y = last - 1; y >= 0; y--) {
        for (int v = 0; v < count; v++) {
            int x = left + v * LANES;
            floatn carry = load_lanes(carries + offset_of(shape, x, y));
            store(frame, shape, x, y, add_weighted(load(frame, shape, x, y), load(frame, shape, x, y + 1), carry));
        }
    }
}
