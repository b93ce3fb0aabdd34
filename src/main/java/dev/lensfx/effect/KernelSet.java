package dev.lensfx.effect;

/** The two implementations of every effect. They give the same picture, up to rounding. */
public enum KernelSet {
    /** Kernels on {@code image2d_t}, one pixel a work-item: for GPUs. */
    IMAGE,
    /** Kernels on planar buffers, 16 pixels a work-item: for CPUs. */
    VECTOR
}
