// The passes of the lens method as one program: even from its cache, a runtime takes tens of milliseconds to load each.

#include "lens/split.cl"
#include "lens/hidden.cl"
#include "lens/slices.cl"
#include "lens/compose.cl"
