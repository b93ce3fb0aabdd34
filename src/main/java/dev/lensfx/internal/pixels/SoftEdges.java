package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;

/**
 * The outlines of a rough depth map, each as two layers and a coverage. All four are grey float pictures of one size,
 * which span the photo and may be coarser than it.
 *
 * @param valid 1 on an edge and in a margin around it, and 0 elsewhere
 * @param alpha the share of each cell that the near layer probably covers
 * @param near the near layer's disparity, or in a {@link CocMap} its radius
 * @param far likewise for the far layer
 */
public record SoftEdges(Image valid, Image alpha, Image near, Image far) {
    public SoftEdges withLayers(Image otherNear, Image otherFar) {
        return new SoftEdges(valid, alpha, otherNear, otherFar);
    }
}
