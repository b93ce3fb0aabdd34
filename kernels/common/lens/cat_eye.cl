// blur_slice for an aperture that the barrel cuts. A program of its own, which a plain lens need not compile.

#define BARREL
#include "lens/barrel.cl"
#include "lens/blur.cl"
