package dev.lensfx.internal.pixels;

/** A rectangle of a picture, in pixels. */
public record Region(int x, int y, int width, int height) {
    /** With so many more pixels on each side. */
    public Region grown(int margin) {
        return new Region(x - margin, y - margin, width + 2 * margin, height + 2 * margin);
    }

    /** The part of it that lies in the other. Its width or height is 0 or less if none does. */
    public Region within(Region other) {
        int left = Math.max(x, other.x);
        int top = Math.max(y, other.y);
        return new Region(
                left,
                top,
                Math.min(x + width, other.x + other.width) - left,
                Math.min(y + height, other.y + other.height) - top);
    }

    public Region moved(int right, int down) {
        return new Region(x + right, y + down, width, height);
    }

    /** The cells that cover it at half the resolution. */
    public Region halved() {
        return new Region(x >> 1, y >> 1, ((x + width + 1) >> 1) - (x >> 1), ((y + height + 1) >> 1) - (y >> 1));
    }

    /** As a kernel's int4. */
    public int[] argument() {
        return new int[] {x, y, width, height};
    }
}
