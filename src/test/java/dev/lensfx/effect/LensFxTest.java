package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lensfx.LensFxException;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.CommandQueue;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LensFxTest {
    @Test
    void aChainAllocatesNothingAfterItsFirstFrameAndCloseFreesAll() {
        Image input = noise(120, 70, 3, SampleType.UINT8);
        LensFx fx = TestDevice.POCL_VECTOR.open(8192, 512 << 20);
        Chain chain = fx.filter(input)
                .then(LensBlur.of(blocks(120, 70, -40, 40, 1)))
                .brightPass(0.5)
                .blurX(20, 50)
                .blurY(20, 50)
                .screenOver(input);
        Image first = chain.toImage();
        long allocations = fx.engine().queue().pool().allocations();
        for (int frame = 0; frame < 20; frame++) {
            assertClose(chain.toImage(), first, 0);
        }
        assertThat(fx.engine().queue().pool().allocations()).isEqualTo(allocations);
        fx.close();
        assertThat(fx.engine().queue().pool().bytes()).isZero();
        assertThatIllegalStateException().isThrownBy(chain::toImage).withMessageContaining("closed");
    }

    @Test
    void theLensTakesNoMoreMemoryForMoreSlices() {
        long[] bytes = new long[2];
        for (int index = 0; index < 2; index++) {
            try (LensFx fx = TestDevice.POCL_VECTOR.open(8192, 512 << 20)) {
                fx.apply(noise(200, 100, 3), LensBlur.of(blocks(200, 100, 0, index == 0 ? 2 : 24, 1)));
                bytes[index] = fx.engine().queue().pool().bytes();
            }
        }
        assertThat(bytes[1]).isEqualTo(bytes[0]);
    }

    @Test
    void picturesOfManySizesDoNotPileUp() {
        try (LensFx fx = TestDevice.POCL_VECTOR.open(8192, 16 << 20)) {
            for (int side = 200; side < 400; side += 2) {
                fx.apply(Image.of(side, side, 3, new byte[3 * side * side]), GaussianBlur.of(1));
                assertThat(fx.engine().queue().pool().bytes()).isLessThan(16 << 20);
            }
        }
    }

    @Test
    void severalThreadsShareOne() {
        List<Image> inputs = IntStream.range(0, 32)
                .mapToObj(index -> noise(40 + index, 30, 3))
                .toList();
        Function<Image, Image> blur = input -> TestDevice.fastest().apply(input, GaussianBlur.of(input.width() / 20.0));
        List<CompletableFuture<Image>> results = inputs.stream()
                .map(input -> CompletableFuture.supplyAsync(() -> blur.apply(input), task -> new Thread(task).start()))
                .toList();
        for (int index = 0; index < inputs.size(); index++) {
            assertClose(results.get(index).join(), blur.apply(inputs.get(index)), 0);
        }
    }

    @Test
    void devicesAreRankedAndFoundByIndexOrName() {
        Device pocl = Device.all().stream()
                .filter(device -> device.platform().equals("Portable Computing Language"))
                .findFirst()
                .orElseGet(() -> TestDevice.POCL_VECTOR.fx().device());
        Device llvmpipe = TestDevice.LLVMPIPE_IMAGE.fx().device();
        assertThat(pocl.index()).isLessThan(llvmpipe.index());
        assertThat(List.of(pocl.defaultKernels(), llvmpipe.defaultKernels()))
                .containsExactly(KernelSet.VECTOR, KernelSet.IMAGE);
        assertThat(Device.find("PoCL").index()).isEqualTo(pocl.index());
        assertThat(Device.find(Integer.toString(llvmpipe.index())).name()).isEqualTo(llvmpipe.name());
        assertThatThrownBy(() -> Device.find("abacus"))
                .isInstanceOf(LensFxException.class)
                .hasMessageContaining(pocl.name());
    }

    @Test
    void anOpenClErrorNamesTheCallAndTheCause() {
        CommandQueue queue = TestDevice.fastest().engine().queue();
        assertThatThrownBy(() -> queue.frame(() -> queue.pool().buffer(0)))
                .hasMessageContainingAll("clCreateBuffer", "CL_INVALID_BUFFER_SIZE");
    }

    @Test
    void aMapOfAnotherSizeSaysWhatToDo() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TestDevice.fastest().apply(noise(8, 8, 3), LensBlur.of(radii(4, 4, (x, y) -> 1))))
                .withMessageContainingAll("4x4", "8x8", "fitTo");
    }

    @Test
    void oneThatIsNeverClosedFreesItsDeviceOnceItIsCollected() throws InterruptedException {
        CommandQueue queue = queueOfOneThatIsDropped();
        for (int tries = 0; tries < 600 && bytesOf(queue) > 0; tries++) {
            System.gc();
            Thread.sleep(50);
        }
        assertThatIllegalStateException().isThrownBy(() -> queue.frame(() -> 0));
    }

    private static CommandQueue queueOfOneThatIsDropped() {
        LensFx fx = TestDevice.POCL_VECTOR.open(8192, 512 << 20);
        fx.apply(noise(8, 8, 3), GaussianBlur.of(1));
        assertThat(bytesOf(fx.engine().queue())).isPositive();
        return fx.engine().queue();
    }

    private static long bytesOf(CommandQueue queue) {
        synchronized (queue) {
            return queue.pool().bytes();
        }
    }

    @Test
    void anEffectPrintsItsSettings() {
        BlurMap blur = radii(4, 2, (x, y) -> x - 1);
        String map = "BlurMap 4x2, radius -1 to 2";
        assertThat(List.of(
                        LensBlur.of(blur).blades(6).rim(0.5),
                        DiffusionBlur.of(blur),
                        HexagonBlur.of(3).angle(10),
                        MixBlur.of(blur),
                        Bloom.classic().sigma(2),
                        GaussianBlur.of(1.5),
                        BoxBlur.of(2),
                        Dilation.of(3),
                        CustomEffect.of("return a;").with("a", 1f, 2f).reach(0)))
                .map(Effect::toString)
                .containsExactly(
                        "LensBlur[" + map + ", blades=6, angle=0, roundness=0, squeeze=1, rim=0.5, obstruction=0,"
                                + " cat-eye=0, fringe=0, grain=0, highlights=0]",
                        "DiffusionBlur[" + map + ", steps=3]",
                        "HexagonBlur[radius=3, brightness=0, angle=10, passes=2, border=clamp]",
                        "MixBlur[" + map + "]",
                        "Bloom[threshold=0.5, knee=0, key=luma, size=13, sigma=2, levels=1, strength=1, border=clamp]",
                        "GaussianBlur[sigma=1.5, border=clamp]",
                        "BoxBlur[radius=2, border=clamp]",
                        "Dilation[size=3, separation=1, shape=circle, min-threshold=0.1, max-threshold=0.3]",
                        "CustomEffect[arguments={a=[1.0, 2.0]}, reach=0]");
    }
}
