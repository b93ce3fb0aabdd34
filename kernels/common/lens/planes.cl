// The planes of the lens method's two kinds of buffer. A layer holds one slice before its blur. A picture holds the
// blurred slices that a pyramid level has composited so far. Both start with CHANNELS planes of colour times weight.

#include "lens/samples.cl"

// The square root of the brightness, times the weight. A few very bright pixels hardly move its mean, so finish_picture
// takes a brightness limit from it.
#define SQRT_BRIGHTNESS CHANNELS
// The sum of the samples' weights, which serves as alpha when slices are composited.
#define COVER (CHANNELS + 1)
// In a layer: the weight of all that is in the slice or behind it.
#define VISIBLE (CHANNELS + 2)
// In a picture: the weight of the samples that have really reached a pixel. Unlike COVER, it leaves out the extension
// of slices beneath nearer things; see composite_slice.cl.
#define RECEIVED (CHANNELS + 2)

// The sum of the premultiplied channels, times alpha once more, so that its square root is premultiplied too.
INLINE floatn brightness_of(Pixel p) {
    return lane_max(p.r + p.g + p.b, 0.0f) * (CHANNELS == 4 ? saturated(p.a) : (floatn)1.0f);
}

// What the samples of a tile are: a bit for each slice that has any, and the range of their radii.
typedef struct {
    ulong marks;
    float nearest, farthest;
} TileContent;

INLINE int tiles_across(PlaneLayout layer) {
    return (WIDTH(layer) + TILE_WIDTH - 1) / TILE_WIDTH;
}

INLINE int tile_of(PlaneLayout layer, int x, int y) {
    return y / TILE_HEIGHT * tiles_across(layer) + x / TILE_WIDTH;
}

// Whether a tile has a cell in `part`, which is x, y, width and height.
INLINE bool touches(int4 part, int column, int row) {
    int left = column * TILE_WIDTH - part.x, top = row * TILE_HEIGHT - part.y;
    return left > -TILE_WIDTH && left < part.z && top > -TILE_HEIGHT && top < part.w;
}

// The slices of one launch, each with a layer of its own: the first one's index, the step to the next, and how many.
// Those that come from near to far go under the picture.
typedef int4 Batch;

#define GOES_UNDER(batch) ((batch).y < 0)
// The layers and the picture hold a band of the level's rows, from this one on; see LevelBand.java. Samples and tile marks
// always cover the whole level.
#define BAND_TOP(batch) ((batch).w)

// Loops over the slices of a batch whose bits are set in `marks`. `index` is the slice, and `layers` points at its
// layer.
#define EACH_SLICE(batch, marks, index, layers, layer) \
    for (int index = (batch).x, done = 0; done < (batch).z; done++, index += (batch).y, layers += (VISIBLE + 1) * (long)PLANE(layer)) \
        if (marks >> index & 1)
