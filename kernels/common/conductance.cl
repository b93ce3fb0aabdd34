// Diffusion depth of field (Kass, Lefohn and Owens, 2006): colour is heat, and blur is conductivity. One line solves
//
//     (1 + a[i] + b[i]) u[i] - a[i] u[i-1] - b[i] u[i+1] = input[i],    b[i] = a[i+1] = link(i, i+1)
//
// Both solvers track a row's `excess`, its diagonal less its links, and not the diagonal itself. Elimination then only
// adds positive terms, and float stays accurate when the links are 10,000 times the excess.

#include "frame.cl"

// The conductance between two neighbours. With spread = 1 / (8 steps), all steps together have the variance of a disc,
// radius² / 4. The smaller radius decides, so a sharp pixel insulates.
INLINE floatn link_between(floatn radius, floatn next_radius, float spread) {
    return lane_min(radius * radius, next_radius * next_radius) * spread;
}
