package dev.lensfx.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.internal.pixels.Region;
import org.junit.jupiter.api.Test;

class LaunchBudgetTest {

    @Test
    void aFasterDeviceGetsLongerLaunchesAndNoneGetsLessThanTheSlowest() {
        // The probe reads 2^27 pixels, so these are 134, 13 and 0.13 thousand million a second.
        assertThat(LaunchBudget.readsFor(1_000_000)).isCloseTo(50L << 27, within(2L));
        assertThat(LaunchBudget.readsFor(10_000_000)).isCloseTo(5L << 27, within(2L));
        assertThat(LaunchBudget.readsFor(1_000_000_000)).isEqualTo(LaunchBudget.LEAST_READS);
    }

    @Test
    void aGpuIsTimedOnceAndOnlyForALaunchThatMustBeSplit() {
        ComputeDevice pocl = TestDevice.POCL_IMAGE.engine().device();
        KernelProfiler profile = new KernelProfiler();
        try (Engine gpu = new Engine(
                pocl.with(0, ComputeDevice.DeviceKind.INTEGRATED_GPU, pocl.limits()), KernelSet.IMAGE, profile)) {
            Region whole = new Region(0, 0, 8, 8);
            Workspace workspace = new Workspace(gpu, whole, whole, false);
            assertThat(gpu.frame(() -> workspace.readsPerLaunch(1000))).isEqualTo(1000);
            assertThat(profile.drain()).isEmpty();

            for (int launch = 0; launch < 2; launch++) {
                assertThat(gpu.frame(() -> workspace.readsPerLaunch(1L << 50)))
                        .isBetween(LaunchBudget.LEAST_READS, 1L << 45);
            }
            assertThat(profile.drain()).singleElement().returns(2, KernelProfiler.Timing::launches);
        }
    }
}
