package dev.lensfx.internal.engine;

/** A rectangle of a picture, in pixels. */
public record Region(int x, int y, int width, int height) {}
