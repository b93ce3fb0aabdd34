package dev.lensfx.internal.pixels;

/** A point in a picture, in fractions of its width and its height. */
public record NormalizedPoint(double x, double y) {}
