package dev.lensfx.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Target;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.opencl.DeviceFailure;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DevicesTest {
    private static final Image RESULT = Pixels.blank(2, 2, 3, SampleType.UINT8);

    private final LensFx first = Target.fastest();
    private final LensFx second = LensFx.open(first.device());
    private final AtomicLong clock = new AtomicLong();
    private final Devices devices = new Devices(() -> List.of(first, second), 2, clock::get);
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
}
