package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.DeviceMemory;
import java.util.List;

/**
 * The blurred slices of the far or the near field that have been composited so far, as a picture for each channel
 * group. A list is empty if it has no slices.
 *
 * @param late for the tiles that lights reach
 * @param early for the other tiles: the same, with the slices that are {@linkplain CocSlice#halvesEarly halved
 *     early}
 */
record BlurredField(List<DeviceMemory> late, List<DeviceMemory> early) implements AutoCloseable {
    static final BlurredField EMPTY = new BlurredField(List.of(), List.of());

    @Override
    public void close() {
        late.forEach(DeviceMemory::close);
        early.forEach(DeviceMemory::close);
    }
}
