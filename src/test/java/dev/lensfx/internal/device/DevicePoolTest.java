package dev.lensfx.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.Remarks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jocl.CL;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DevicePoolTest {

    private static final Image RESULT = Pixels.blank(2, 2, 3, SampleType.UINT8);

    private final ComputeDevice device = TestDevice.fastestEngine().device();
    private final Engine first = new Engine(device, device.defaultKernels());
    private final Engine second = new Engine(device, device.defaultKernels());
    private final AtomicLong clock = new AtomicLong();
    private final DevicePool devices =
            new DevicePool(() -> List.of(first, second), 2, (failed, why) -> null, clock::get);
    private final Remarks remarks = new Remarks();
    private final List<Engine> used = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        first.close();
        second.close();
    }

    private DevicePool.DeviceWork failingOn(Engine... broken) {
        return (engine, halvings) -> {
            used.add(engine);
            if (List.of(broken).contains(engine)) {
                throw new DeviceException("it broke " + used.size(), CL.CL_INVALID_COMMAND_QUEUE);
            }
            return RESULT;
        };
    }

    @Test
    void aLostContextIsOpenedAgainAndThePictureKeepsItsTiles() {
        CommandQueue dead = first.queue();
        List<Integer> tried = new ArrayList<>();

        devices.run(remarks, 1, (engine, halvings) -> {
            tried.add(halvings);
            if (engine.queue() == dead) {
                throw new DeviceException("after a suspend", CL.CL_OUT_OF_RESOURCES);
            }
            assertThat(engine).isSameAs(first);
            return RESULT;
        });

        assertThat(tried).containsExactly(0, 0);
        assertThat(remarks.warnings()).isEmpty();
        assertThatIllegalStateException().isThrownBy(() -> dead.frame(() -> 0));
    }

    @Test
    void aFullDeviceGetsSmallerTilesInTheSameContext() {
        CommandQueue queue = first.queue();
        List<Integer> tried = new ArrayList<>();

        devices.run(remarks, 1, (engine, halvings) -> {
            tried.add(halvings);
            if (halvings < 3) {
                throw new DeviceException("full", CL.CL_MEM_OBJECT_ALLOCATION_FAILURE);
            }
            return RESULT;
        });

        assertThat(tried).containsExactly(0, 1, 2, 3);
        assertThat(first.queue()).isSameAs(queue);
    }

    @Test
    void aDeviceThatStillFailsIsLeftOutForAMinute() {
        assertThat(devices.run(remarks, 1000, failingOn(first))).isSameAs(RESULT);
        assertThat(remarks.warnings()).singleElement().asString().contains("leaving out", "it broke 1");
        devices.run(remarks, 1000, failingOn());
        clock.addAndGet(TimeUnit.MINUTES.toNanos(1));
        devices.run(remarks, 1000, failingOn());

        assertThat(used).containsExactly(first, first, second, second, first);
    }

    @Test
    void aPictureThatFailsEverywhereGetsTheFirstErrorAndBlamesNoDevice() {
        assertThatThrownBy(() -> devices.run(remarks, 1000, failingOn(first, second)))
                .hasMessage("it broke 1");
        devices.run(remarks, 1000, failingOn());

        assertThat(used).containsExactly(first, first, second, second, first);
    }

    @Test
    void aSlowDeviceHelpsEarlyButLeavesTheLastPictureToAFastOne() throws InterruptedException {
        DevicePool.DeviceWork render = (engine, halvings) -> {
            used.add(engine);
            clock.addAndGet(engine == first ? 1 : 100);
            return RESULT;
        };
        for (int round = 0; round < 2; round++) {
            devices.run(remarks, 1000, (busy, halvings) -> devices.run(remarks, 1000, render));
            devices.run(remarks, 1000, render);
        }
        Thread last = new Thread(() -> devices.run(new Remarks(), 1, render));
        devices.run(remarks, 2, (busy, halvings) -> {
            last.start();
            while (last.isAlive() && last.getState() != Thread.State.WAITING) {
                Thread.onSpinWait();
            }
            return RESULT;
        });
        last.join();

        assertThat(used).containsExactly(second, first, second, first, first);
    }

    /** Records each choice as its index and its set. Of the three devices, the second does not open. */
    private List<String> fallbackOrder(int count, KernelSet kernels, DeviceException failure) {
        List<String> tried = new ArrayList<>();
        List<ComputeDevice> all = IntStream.range(0, count)
                .mapToObj(index -> device.with(index, device.kind(), device.limits()))
                .toList();
        DeviceFallback fallback = new DeviceFallback(all, kernels, (candidate, set) -> {
            if (candidate.index() == 1) {
                throw new DeviceException("no context", CL.CL_INVALID_DEVICE);
            }
            tried.add(candidate.index() + " " + (set == candidate.defaultKernels() ? "own" : "other"));
            return new Engine(candidate, set);
        });
        for (Engine engine = fallback.next(warning -> {});
                engine != null;
                engine = fallback.inPlaceOf(engine, failure)) {
            engine.close();
        }
        return tried;
    }

    @Test
    void onlyAFailedBuildTriesTheOtherKernelSetBeforeTheNextDevice() {
        DeviceException build = new KernelBuildException("no", "");
        assertThat(fallbackOrder(3, null, build)).containsExactly("0 own", "0 other", "2 own", "2 other");
        assertThat(fallbackOrder(3, device.defaultKernels(), build)).containsExactly("0 own", "2 own");
        assertThat(fallbackOrder(3, null, new DeviceException("lost", CL.CL_OUT_OF_RESOURCES)))
                .containsExactly("0 own", "2 own");
    }

    @Test
    void kernelsThatDoNotBuildAreReplacedForGood() {
        DevicePool one = new DevicePool(() -> List.of(first), 1, (failed, why) -> second, clock::get);

        one.run(remarks, 1, (engine, halvings) -> {
            if (engine == first) {
                throw new KernelBuildException("lens.cl does not compile", "a long log");
            }
            return RESULT;
        });
        clock.addAndGet(TimeUnit.HOURS.toNanos(1));
        one.run(remarks, 1, failingOn());

        assertThat(remarks.warnings())
                .singleElement()
                .asString()
                .contains("lens.cl does not")
                .doesNotContain("log");
        assertThat(used).containsExactly(second);
    }
}
