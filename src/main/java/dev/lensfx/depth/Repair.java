package dev.lensfx.depth;

/** Whether a depth map's edges are moved onto those of its picture. */
public enum Repair {
    /** If they are soft or lie elsewhere. A portrait's own matte is used too. */
    AUTO,
    /** Never; a small map is still enlarged along the picture's edges. */
    OFF
}
