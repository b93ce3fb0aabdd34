package dev.lensfx.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Pictures;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.internal.job.DeviceSelfTest;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** PoCL builds the vector set without its own header, and logs each program for which it needs a second attempt. */
class ProgramCacheTest {
    private final Logger logger = Logger.getLogger(ProgramCache.class.getName());
    private final List<String> retried = new CopyOnWriteArrayList<>();

    @BeforeEach
    void listen() {
        logger.setLevel(Level.ALL);
        logger.setFilter(record -> !retried.add(record.getMessage()));
    }

    @AfterEach
    void stopListening() {
        logger.setFilter(null);
        logger.setLevel(null);
    }

    @Test
    void everyBuiltinThatAKernelCallsIsDeclared() {
        ComputeDevice device = TestDevice.POCL_VECTOR.engine().device();
        new DeviceSelfTest(true)
                .run(device, KernelSet.VECTOR, row -> assertThat(row.error()).isNull());
        try (LensFx fx = TestDevice.POCL_VECTOR.open(8192, 512 << 20)) {
            fx.apply(
                    Pictures.noise(48, 32, 4),
                    LensBlur.of(Pictures.radii(48, 32, (x, y) -> 3)).catEye(0.5));
        }
        assertThat(retried).isEmpty();
    }

    @Test
    void aProgramThatLacksADeclarationIsBuiltWithTheHeader() {
        ComputeDevice device = TestDevice.POCL_VECTOR.engine().device();
        // Off a CPU, the stores call vstore16, which builtins.cl leaves out.
        String macros = "-D LANES=16 -D MARGIN=16 -D CHANNELS=3 -D NATIVE_CPU=0 -D CURVE_STEPS=255";
        try (CommandQueue queue = CommandQueue.open(device, null)) {
            Kernel kernel = queue.kernel(new ProgramSource("vector", "transfer.cl", "", macros), "encode");
            assertThat(kernel.workGroupLimit()).isPositive();
        }
        assertThat(retried).containsExactly("transfer.cl needs the runtime's own header");
    }
}
