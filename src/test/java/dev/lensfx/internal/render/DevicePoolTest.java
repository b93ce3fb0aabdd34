package dev.lensfx.internal.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.TestDevice;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.opencl.ComputeDevice;
import dev.lensfx.internal.opencl.DeviceException;
import dev.lensfx.internal.opencl.KernelBuildException;
import dev.lensfx.internal.pixels.Pixels;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DevicePoolTest {
    private static final Image RESULT = Pixels.blank(2, 2, 3, SampleType.UINT8);

    private final Engine first = TestDevice.fastestEngine();
    private final Engine second = new Engine(first.device(), first.kernels());
    private final AtomicLong clock = new AtomicLong();
    private final DevicePool devices = new DevicePool(() -> List.of(first, second), 2, failed -> null, clock::get);
    private final List<Engine> used = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        second.close();
    }

    private static RenderContext context(int index) {
        return new RenderContext(new RenderInput(ImageSource.of("a.png", RESULT), null, null), index, 1000);
    }

    private Function<Engine, Image> failingOn(Engine... broken) {
        return engine -> {
            used.add(engine);
            if (List.of(broken).contains(engine)) {
                throw new DeviceException("it broke");
            }
            return RESULT;
        };
    }

    @Test
    void aDeviceThatFailsIsRetiredAndAnotherGetsItsPicture() {
        RenderContext context = context(0);
        assertThat(devices.run(context, failingOn(first))).isSameAs(RESULT);
        assertThat(context.warnings()).singleElement().asString().contains("leaving out", "it broke");
        devices.run(context(1), failingOn(first));
        assertThat(used).containsExactly(first, second, second);
    }

    @Test
    void aPictureThatFailsEverywhereRetiresNoDevice() {
        assertThatThrownBy(() -> devices.run(context(0), failingOn(first, second)))
                .hasMessage("it broke");
        devices.run(context(1), failingOn());
        assertThat(used).containsExactly(first, second, first);
    }

    @Test
    void aSlowDeviceHelpsEarlyButLeavesTheLastPictureToAFastOne() throws InterruptedException {
        Function<Engine, Image> render = engine -> {
            used.add(engine);
            clock.addAndGet(engine == first ? 1 : 100);
            return RESULT;
        };
        devices.run(context(0), busy -> devices.run(context(1), render));
        devices.run(context(2), render);
        devices.run(context(3), busy -> devices.run(context(4), render));
        devices.run(context(5), render);
        Thread last = new Thread(() -> devices.run(context(999), render));
        devices.run(context(998), busy -> {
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
    private List<String> fallbackOrder(int devices, KernelSet kernels) {
        List<String> tried = new ArrayList<>();
        List<ComputeDevice> all = Stream.generate(
                        () -> ComputeDevice.all().get(first.device().index()))
                .limit(devices)
                .toList();
        DeviceFallback fallback = new DeviceFallback(all, kernels, (device, set) -> {
            if (all.indexOf(device) == 1) {
                throw new DeviceException("no context");
            }
            tried.add(all.indexOf(device) + " " + (set == device.defaultKernels() ? "own" : "other"));
            return first;
        });
        while (fallback.nextOrNull() != null) {
            assertThat(tried).doesNotHaveDuplicates();
        }
        return tried;
    }

    @Test
    void theOtherKernelSetComesBeforeTheNextDeviceUnlessOneWasChosen() {
        assertThat(fallbackOrder(3, null)).containsExactly("0 own", "0 other", "2 own", "2 other");
        assertThat(fallbackOrder(3, first.device().defaultKernels())).containsExactly("0 own", "2 own");
        assertThat(fallbackOrder(1, first.device().defaultKernels())).containsExactly("0 own");
    }

    @Test
    void aFallbackReplacesAnEngineOnlyWhenItsKernelsDoNotBuild() {
        DevicePool one = new DevicePool(() -> List.of(first), 1, failed -> second);
        assertThatThrownBy(() -> one.run(context(0), failingOn(first))).hasMessage("it broke");
        RenderContext context = context(1);
        one.run(context, engine -> {
            if (engine == first) {
                throw new KernelBuildException("lens.cl does not compile", "a long log");
            }
            return RESULT;
        });
        assertThat(context.warnings())
                .singleElement()
                .asString()
                .contains("lens.cl does not")
                .doesNotContain("log");
        one.run(context(2), failingOn());
        assertThat(used).containsExactly(first, second);
    }
}
