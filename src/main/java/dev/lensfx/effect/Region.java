package dev.lensfx.effect;

/** A rectangle of a picture, in pixels. */
record Region(int x, int y, int width, int height) {}
