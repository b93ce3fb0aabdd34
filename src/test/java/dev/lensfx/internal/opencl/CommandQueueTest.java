package dev.lensfx.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.TestDevice;
import java.nio.IntBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jocl.CL;
import org.jocl.cl_event;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CommandQueueTest {
    private static final ProgramSource COPY =
            new ProgramSource("vector", "frame.cl", """
            kernel void copy(global const int *from, global int *to) {
                to[0] = from[0];
            }
            kernel void measure(global int *to) {
                to[0] = 100 * get_local_size(0) + get_local_size(1);
            }
            """, "-D LANES=16 -D MARGIN=16 -D CHANNELS=3 -D NATIVE_CPU=1");
    private static final CommandQueue.RowLayout WHOLE = new CommandQueue.RowLayout(0, 0, Integer.BYTES);
    private static final NdRange ONE = new NdRange(1, 1, 1, 1);

    private final ClDevice device = TestDevice.fastestEngine().device().handle();
    private final CommandQueue queue =
            CommandQueue.open(device, new DeviceLimits(1, 256, 32 << 10, 8192, 1 << 20, 1 << 24, 1), null);

    @AfterEach
    void close() {
        queue.close();
    }

    private DeviceMemory put(DeviceMemory buffer, int value) {
        queue.upload(IntBuffer.wrap(new int[] {value}), WHOLE, buffer, WHOLE, Integer.BYTES, 1);
        return buffer;
    }

    private DeviceMemory buffer() {
        return queue.pool().buffer(Integer.BYTES);
    }

    private int get(DeviceMemory buffer) {
        IntBuffer value = IntBuffer.allocate(1);
        queue.download(buffer, WHOLE, value, WHOLE, Integer.BYTES, 1);
        return value.get(0);
    }

    @Test
    void anUploadOvertakesKernelsUnlessTheyUseItsBuffer() throws Exception {
        Kernel copy = queue.kernel(COPY, "copy");
        DeviceMemory first = put(buffer(), 1);
        DeviceMemory copied = buffer();
        DeviceMemory fresh = buffer();
        // Stands for a long kernel.
        cl_event gate = CL.clCreateUserEvent(queue.context, null);
        CL.clEnqueueBarrierWithWaitList(queue.queue, 1, new cl_event[] {gate}, null);
        CompletableFuture<DeviceMemory> overwritten;
        try {
            queue.launch(copy, ONE, first, copied);
            CompletableFuture.runAsync(() -> put(fresh, 2)).get(5, TimeUnit.MINUTES);
            overwritten = CompletableFuture.supplyAsync(() -> put(first, 3));
            assertThatThrownBy(() -> overwritten.get(100, TimeUnit.MILLISECONDS))
                    .isInstanceOf(TimeoutException.class);
        } finally {
            CL.clSetUserEventStatus(gate, CL.CL_COMPLETE);
        }
        overwritten.join();
        CL.clReleaseEvent(gate);
        assertThat(List.of(get(copied), get(fresh), get(first))).containsExactly(1, 2, 3);
    }

    @Test
    void aDeviceWithFlatGroupsGetsFlatGroups() {
        DeviceMemory size = buffer();
        queue.launch(queue.kernel(COPY, "measure"), new NdRange(16, 8, 16, 8), size);
        assertThat(get(size)).isEqualTo(1601);
        assertThat(device.limits().groupHeight()).isPositive();
    }

    @Test
    void workThatLastsIsAnnouncedAsCompiling() {
        CompletableFuture<Boolean> told = new CompletableFuture<>();
        CompileNotifier.announceWith(() -> told.complete(true));
        assertThat(told).isNotDone();
        assertThat(CompileNotifier.during(
                        () -> told.orTimeout(5, TimeUnit.MINUTES).join()))
                .isTrue();
    }
}
