// What a user's effect can call. The host appends the effect and its kernel.

#include "frame.cl"

// `lensfx_place` is the tile's corner in the whole picture, then the whole picture's size.
#define pixel(px, py) fetch_one(lensfx_in, lensfx_shape, (int)(px) - lensfx_place.x, (int)(py) - lensfx_place.y)
