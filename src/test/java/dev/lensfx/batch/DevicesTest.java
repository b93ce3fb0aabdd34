package dev.lensfx.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Target;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.opencl.DeviceFailure;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DevicesTest {
    private static final Image RESULT = Image.blank(2, 2, 3, SampleType.UINT8);

    private final LensFx first = Target.fastest();
    private final LensFx second = LensFx.open(first.device());
    private final AtomicLong clock = new AtomicLong();
    private final Devices devices = new Devices(() -> List.of(first, second), 2, clock::get);
    private final List<LensFx> used = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        second.close();
    }

    private static Shot shot(int index) {
        return new Shot(Path.of("a.png"), null, index, 1000, ReadOptions.DEFAULT);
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
        Shot shot = shot(0);
        assertThat(devices.run(shot, failingOn(first))).isSameAs(RESULT);
        assertThat(shot.warnings()).singleElement().asString().contains("leaving out", "it broke");
        devices.run(shot(1), failingOn(first));
        assertThat(used).containsExactly(first, second, second);
    }

    @Test
    void aPictureThatFailsEverywhereRetiresNoDevice() {
        assertThatThrownBy(() -> devices.run(shot(0), failingOn(first, second))).hasMessage("it broke");
        devices.run(shot(1), failingOn());
        assertThat(used).containsExactly(first, second, first);
    }

    @Test
    void aSlowDeviceHelpsEarlyButLeavesTheLastPictureToAFastOne() throws InterruptedException {
        Function<LensFx, Image> work = fx -> {
            used.add(fx);
            clock.addAndGet(fx == first ? 1 : 100);
            return RESULT;
        };
        devices.run(shot(0), busy -> devices.run(shot(1), work));
        devices.run(shot(2), work);
        devices.run(shot(3), busy -> devices.run(shot(4), work));
        devices.run(shot(5), work);
        Thread last = new Thread(() -> devices.run(shot(999), work));
        devices.run(shot(998), busy -> {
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
