package dev.lensfx.internal.device;

/**
 * What a device allows. Tests shrink these to stand in for a small GPU.
 *
 * @param workGroup work-items in a group, all of which may lie along the first dimension
 * @param groupHeight the most work-items of a group along the second dimension
 * @param imageSide the smaller of an image's greatest width and height; 0 without image support
 */
public record DeviceLimits(
        int computeUnits,
        int workGroup,
        long localBytes,
        int imageSide,
        long allocationBytes,
        long memoryBytes,
        int groupHeight) {
    /** For a device whose groups may have any shape. */
    public DeviceLimits(
            int computeUnits, int workGroup, long localBytes, int imageSide, long allocationBytes, long memoryBytes) {
        this(computeUnits, workGroup, localBytes, imageSide, allocationBytes, memoryBytes, workGroup);
    }
}
