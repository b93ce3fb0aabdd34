package dev.lensfx.internal.device;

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

    private final ComputeDevice device = TestDevice.fastestEngine().device();
    private final CommandQueue queue = CommandQueue.open(
            device.with(0, device.kind(), new DeviceLimits(1, 256, 32 << 10, 8192, 1 << 20, 1 << 24, 1)), null);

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
    void anIdleQueueGivesItsMemoryBack() throws InterruptedException {
        assertThat(queue.frame(() -> get(put(buffer(), 7)))).isEqualTo(7);
        assertThat(heldBytes()).isPositive();
        for (int tries = 0; tries < 1200 && heldBytes() > 0; tries++) {
            Thread.sleep(50);
        }
        assertThat(heldBytes()).isZero();
    }

    private long heldBytes() {
        synchronized (queue) {
            return queue.pool().bytes();
        }
    }

    @Test
    void aFrameThatFailsGivesItsMemoryBackAtOnce() {
        assertThatThrownBy(
                        () -> queue.frame(() -> List.of(buffer(), queue.pool().buffer(0))))
                .isInstanceOf(DeviceException.class);
        assertThat(heldBytes()).isZero();
    }

    @Test
    void contiguousRowsArriveAtTheirOffsets() {
        DeviceMemory buffer = queue.pool().buffer(24);
        IntBuffer back = IntBuffer.allocate(8);
        CommandQueue.RowLayout second = new CommandQueue.RowLayout(0, 1, 8);
        queue.upload(
                IntBuffer.wrap(new int[] {0, 0, 0, 0, 1, 2, 3, 4}),
                new CommandQueue.RowLayout(0, 2, 8),
                buffer,
                second,
                8,
                2);
        queue.download(buffer, second, back, new CommandQueue.RowLayout(4, 1, 8), 8, 2);
        assertThat(back.array()).containsExactly(0, 0, 0, 1, 2, 3, 4, 0);
    }

    @Test
    void aKernelThatCannotBeCreatedIsAFailedBuild() {
        assertThatThrownBy(() -> queue.kernel(COPY, "absent"))
                .isInstanceOf(KernelBuildException.class)
                .hasMessageContaining("CL_INVALID_KERNEL_NAME");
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
