// The lens method and the transfers as one program: even from its cache, PoCL takes 20 ms or more to load a program.

#include "transfer.cl"
#include "lens/light_model.cl"
#include "lens/clipped_light.cl"
#include "lens/pyramid.cl"
#include "lens/soft_edges.cl"
#include "lens/inpaint.cl"
#include "lens/slices.cl"
#include "lens/gather.cl"
#include "lens/upsample.cl"
