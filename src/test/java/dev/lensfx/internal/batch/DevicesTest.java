package dev.lensfx.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.Device;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Target;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.opencl.BuildFailure;
import dev.lensfx.internal.opencl.DeviceFailure;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DevicesTest {
    private static final Image RESULT = Pixels.blank(2, 2, 3, SampleType.UINT8);

    private final LensFx first = Target.fastest();
    private final LensFx second = LensFx.open(first.device());
    private final AtomicLong clock = new AtomicLong();
    private final Devices devices = new Devices(() -> List.of(first, second), 2, failed -> null, clock::get);
    private final List<LensFx> used = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        second.close();
    }

    private static Take take(int index) {
        return new Take(Path.of("a.png"), null, null, index, 1000, ReadRules.DEFAULT);
    }

    private Function<LensFx, Image> failingOn(LensFx... broken) {
        return fx -> {
            used.add(fx);
            if (List.of(broken).contains(fx)) {
                throw new DeviceFailure("it broke");
            }
            return RESULT;
        };
    }

    @Test
    void aDeviceThatFailsIsRetiredAndAnotherGetsItsPicture() {
        Take take = take(0);
        assertThat(devices.run(take, failingOn(first))).isSameAs(RESULT);
        assertThat(take.warnings()).singleElement().asString().contains("leaving out", "it broke");
        devices.run(take(1), failingOn(first));
        assertThat(used).containsExactly(first, second, second);
    }

    @Test
    void aPictureThatFailsEverywhereRetiresNoDevice() {
        assertThatThrownBy(() -> devices.run(take(0), failingOn(first, second))).hasMessage("it broke");
        devices.run(take(1), failingOn());
        assertThat(used).containsExactly(first, second, first);
    }

    @Test
    void aSlowDeviceHelpsEarlyButLeavesTheLastPictureToAFastOne() throws InterruptedException {
        Function<LensFx, Image> work = fx -> {
            used.add(fx);
            clock.addAndGet(fx == first ? 1 : 100);
            return RESULT;
        };
        devices.run(take(0), busy -> devices.run(take(1), work));
        devices.run(take(2), work);
        devices.run(take(3), busy -> devices.run(take(4), work));
        devices.run(take(5), work);
        Thread last = new Thread(() -> devices.run(take(999), work));
        devices.run(take(998), busy -> {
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
    private List<String> lineup(int devices, KernelSet kernels) {
        List<String> tried = new ArrayList<>();
        List<Device> all = Stream.generate(() -> Device.all().get(first.device().index()))
                .limit(devices)
                .toList();
        Lineup lineup = new Lineup(all, kernels, (device, set) -> {
            if (all.indexOf(device) == 1) {
                throw new DeviceFailure("no context");
            }
            tried.add(all.indexOf(device) + " " + (set == device.defaultKernels() ? "own" : "other"));
            return first;
        });
        while (lineup.spare() != null) {
            assertThat(tried).doesNotHaveDuplicates();
        }
        return tried;
    }

    @Test
    void theOtherKernelSetComesBeforeTheNextDeviceUnlessOneWasChosen() {
        assertThat(lineup(3, null)).containsExactly("0 own", "0 other", "2 own", "2 other");
        assertThat(lineup(3, first.device().defaultKernels())).containsExactly("0 own", "2 own");
        assertThat(lineup(1, first.device().defaultKernels())).containsExactly("0 own");
    }

    @Test
    void aSpareTakesOverWhenKernelsDoNotBuildButNotAfterOtherFailures() {
        Devices one = new Devices(() -> List.of(first), 1, failed -> second);
        assertThatThrownBy(() -> one.run(take(0), failingOn(first))).hasMessage("it broke");
        Take take = take(1);
        one.run(take, fx -> {
            if (fx == first) {
                throw new BuildFailure("lens.cl does not compile", "a long log");
            }
            return RESULT;
        });
        assertThat(take.warnings())
                .singleElement()
                .asString()
                .contains("lens.cl does not")
                .doesNotContain("log");
        one.run(take(2), failingOn());
        assertThat(used).containsExactly(first, second);
    }
}
