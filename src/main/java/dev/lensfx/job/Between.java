package dev.lensfx.job;

import java.io.Serializable;

/**
 * Two ends: of a range of depths, of a focus pull, or of a line.
 *
 * @param from the near end, or the start
 * @param to the far end, or the finish
 * @param <T> what each end is
 */
public record Between<T>(T from, T to) implements Serializable {}
