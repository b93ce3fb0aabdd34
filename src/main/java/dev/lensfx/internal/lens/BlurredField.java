package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.DeviceMemory;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The blurred slices of the far or the near field that have been composited so far. A picture is null if it has none.
 *
 * @param late for the tiles that lights reach
 * @param early for the other tiles: the same, with the slices that are {@linkplain CocSlice#halvesEarly halved
 *     early}
 */
record BlurredField(@Nullable DeviceMemory late, @Nullable DeviceMemory early) implements AutoCloseable {
    static final BlurredField EMPTY = new BlurredField(null, null);

    /** Which of the two exist, for the kernels. */
    int[] present() {
        return new int[] {late == null ? 0 : 1, early == null ? 0 : 1};
    }

    @Override
    public void close() {
        Stream.of(late, early).filter(Objects::nonNull).forEach(DeviceMemory::close);
    }
}
