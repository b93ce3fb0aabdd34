package dev.lensfx.depth;

/** Whether a depth map's edges are moved onto those of its picture. */
public enum Repair {
    /** Repairs edges that are soft or misplaced. A matte embedded in a portrait photo is used too. */
    AUTO,
    /** Never; a small map is still enlarged along the picture's edges. */
    OFF
}
