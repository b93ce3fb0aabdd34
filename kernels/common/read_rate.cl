// Work of a known size, by which LaunchBudget times a device.

#include "frame.cl"

kernel void read_square(PlaneLayout shape, SOURCE in, int side, TARGET out) {
    int x = item_x(), y = item_y();
    if (outside(shape, x, y)) {
        return;
    }
    Pixel sum = transparent_pixel();
    for (int dy = 0; dy < side; dy++) {
        for (int dx = 0; dx < side; dx++) {
            sum = plus(sum, fetch(in, shape, x + dx, y + dy));
        }
    }
    store(out, shape, x, y, sum);
}
