// Most of a photo is either sharp or so blurred that a coarser level has all of it. So a level's tiles are classified,
// as game engines do (Jimenez, 2014), and only those that need it go through its slices.
#include "lens/planes.cl"

// The tile lies outside the part of the frame that will be read, such as in the overlap between two parts of a large
// picture.
#define UNWANTED_TILE 0
// It is all in focus, and no nearer slice of this level reaches it: a copy of the input.
#define SHARP_TILE 1
// No slice of this level reaches it: the coarser picture, upsampled.
#define COARSE_TILE 2
#define MIXED_TILE 3
// A flag on top of the class. No light reaches the tile, so it takes the level's widest slices from the next
// level, where they cost an eighth as much.
#define HALVED_EARLY 4

#define CLASS_OF(flags) ((flags) & ~HALVED_EARLY)

// Extra bits in a tile's marks. The tile holds a sample whose radius is not 0, or a back sample; it holds a light.
#define NOT_ALL_SHARP (1UL << 63)
#define HAS_LIGHT (1UL << 62)

INLINE int class_at(global const int *classes, PlaneLayout layer, int x, int y) {
    return classes[tile_of(layer, x + APRON, y + APRON)];
}

// `wanted` is x, y, width and height in the layer. `focus` is the index of the slice of radius 0; the nearer ones
// follow it. Every tile blurs the slices from `kept.x` to just before `kept.y` at this level. Unless
// `shortcuts` is set, every wanted tile is mixed. Leaves in `reached` only HAS_LIGHT and the slices to blur.
kernel void classify_tiles(PlaneLayout shape, PlaneLayout layer, int4 wanted, int focus, int2 kept, int shortcuts,
                           global ulong *restrict reached, global int *restrict classes) {
    int column = get_global_id(0), row = get_global_id(1), tile = row * tiles_across(layer) + column;
    if (column >= tiles_across(layer) || row * TILE_HEIGHT >= HEIGHT(layer)) {
        return;
    }
    ulong marks = reached[tile];
    bool early = (marks & HAS_LIGHT) == 0;
    ulong slices = marks & (early ? (1UL << kept.y) - (1UL << kept.x) : HAS_LIGHT - 1);
    bool sharp = (marks & NOT_ALL_SHARP) == 0 && slices >> focus == 1;
    int kind = !touches(wanted, column, row) ? UNWANTED_TILE : !shortcuts ? MIXED_TILE : sharp ? SHARP_TILE : slices == 0 ? COARSE_TILE : MIXED_TILE;
    classes[tile] = kind | (early ? HALVED_EARLY : 0);
    reached[tile] = (kind == MIXED_TILE ? slices : 0) | (marks & HAS_LIGHT);
}
