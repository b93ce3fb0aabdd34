// The lens method and the transfers as one program: even from its cache, PoCL takes 50 ms to load each program.

#include "transfer.cl"
#include "lens/split.cl"
#include "lens/hidden.cl"
#include "lens/slices.cl"
#include "lens/blur.cl"
#include "lens/compose.cl"
