package dev.lensfx.effect;

import static dev.lensfx.Pictures.assertClose;
import static dev.lensfx.Pictures.blocks;
import static dev.lensfx.Pictures.noise;
import static dev.lensfx.Pictures.paint;
import static dev.lensfx.Pictures.radii;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lensfx.Exhaustive;
import dev.lensfx.Fixtures;
import dev.lensfx.Pictures;
import dev.lensfx.depth.Matte;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.job.FilterVerb;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.pixels.SoftEdges;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Libc;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What needs a JVM of its own. */
class SeparateJvmTest {
    private static final Path OCLGRIND = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");

    @TempDir
    Path folder;

    @Test
    void theJvmKeepsItsSignalHandlers() {
        assertThat(Fixtures.run(Fixtures.java(Signals.class), Map.of()))
                .isEqualTo(new Fixtures.Finished(0, "handlers kept\ncaught 400000\n"));
    }

    /** With these settings, glibc overwrites all memory as it is freed. */
    @Test
    void closingADeviceReadsNoFreedMemory() {
        List<String> command = Fixtures.java(OpenAndClose.class);
        command.add(1, "-XX:ErrorFile=" + folder.resolve("crash.log"));

        assertThat(Fixtures.run(
                        command, Map.of("MALLOC_PERTURB_", "165", "GLIBC_TUNABLES", "glibc.malloc.tcache_count=0")))
                .isEqualTo(new Fixtures.Finished(0, "closed\n"));
    }

    @Test
    @Exhaustive
    void memoryIsLevelOver500Frames() {
        Fixtures.require(Files.exists(Path.of("/proc/self/status")), "Linux's /proc");
        List<String> command = Fixtures.java(MemoryGrowth.class, folder.toString());
        command.addAll(
                1, List.of("-Xms96m", "-Xmx96m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
        Fixtures.Finished run = Fixtures.run(command, Map.of());
        assertThat(run.status()).as(run.output()).isZero();
        long[] growth = Arrays.stream(run.output().strip().split(" "))
                .mapToLong(Long::parseLong)
                .toArray();
        assertThat(growth[0]).as("bytes on the device").isZero();
        // One leaked 8-bit map a frame would be 38 MB.
        assertThat(growth[1]).as("resident KB").isLessThan(16 << 10);
    }

    @ParameterizedTest
    @EnumSource
    @Exhaustive
    void everyKernelRunsCleanUnderOclgrindAndGivesTheSame(KernelSet kernels) {
        Fixtures.require(Files.exists(OCLGRIND), "Oclgrind");
        Map<String, String> environment = Map.of(
                "OCL_ICD_VENDORS",
                OCLGRIND.toString(),
                "OCLGRIND_DATA_RACES",
                "1",
                "OCLGRIND_UNIFORM_WRITES",
                "1",
                "OCLGRIND_CHECK_API",
                "1",
                "OCLGRIND_MAX_WGSIZE",
                "256");
        Fixtures.Finished run =
                Fixtures.run(Fixtures.java(EveryKernel.class, kernels.name(), folder.toString()), environment);
        // Its compiler counts a loop that it does not unroll as a warning, whatever the options say.
        assertThat(run.output().replaceAll("\\d+ warnings? generated.\n", "")).isEqualTo("Oclgrind Simulator\n");
        assertThat(run.status()).isZero();
        List<Image> expected = EveryKernel.render(TestDevice.POCL_VECTOR.fx());
        for (int index = 0; index < expected.size(); index++) {
            assertClose(Images.read(folder.resolve(index + ".tif")), expected.get(index), 1e-4);
        }
    }

    /** Uses every device, then makes the processor raise the signals that the JVM turns into exceptions. */
    static final class Signals {
        private static volatile int zero;
        private static volatile int[] missing;

        public static void main(String[] arguments) {
            long[] before = handlers();
            for (Device device : Device.all()) {
                try (LensFx fx = LensFx.open(device)) {
                    // New source each time, so that the compiler runs and not only its cache.
                    fx.apply(noise(8, 8, 3), CustomEffect.of("return " + System.nanoTime() % 1_000_000_007 + ".0f;"));
                }
            }
            System.out.println(Arrays.equals(before, handlers()) ? "handlers kept" : "handlers changed");
            int caught = 0;
            for (int turn = 0; turn < 400_000; turn++) {
                try {
                    zero = turn % 2 == 0 ? turn / zero : missing.length;
                } catch (ArithmeticException | NullPointerException expected) {
                    caught++;
                }
            }
            System.out.println("caught " + caught);
        }

        private static long[] handlers() {
            return IntStream.range(1, 32)
                    .mapToLong(signal -> {
                        byte[] action = new byte[256];
                        Libc.sigaction(signal, null, action);
                        return ByteBuffer.wrap(action).getLong();
                    })
                    .toArray();
        }
    }

    /** Prints how the device's bytes and the resident kilobytes grow over 500 frames, each from files to a file. */
    static final class MemoryGrowth {
        public static void main(String[] arguments) throws IOException {
            Path folder = Path.of(arguments[0]);
            Images.write(noise(320, 240, 3, SampleType.UINT8), folder.resolve("in.jpg"));
            Images.write(
                    paint(320, 240, 1, SampleType.UINT16, (x, y, channel) -> x == y ? 0 : 0.1 - y / 3000.0),
                    folder.resolve("depth.png"));
            try (LensFx fx = LensFx.open()) {
                long[] start = new long[2];
                for (int frame = -100; frame < 500; frame++) {
                    Image photo = Images.read(folder.resolve("in.jpg"));
                    BlurMap blur = DepthMaps.read(folder.resolve("depth.png"))
                            .fitTo(photo)
                            .autoFocus()
                            .radius(6);
                    Images.write(fx.apply(photo, DiffusionBlur.of(blur)), folder.resolve("out.jpg"));
                    start = frame < 0 ? new long[] {fx.engine().queue().pool().bytes(), resident()} : start;
                }
                System.out.println((fx.engine().queue().pool().bytes() - start[0]) + " " + (resident() - start[1]));
            }
        }

        private static long resident() throws IOException {
            return Long.parseLong(
                    Files.readString(Path.of("/proc/self/status")).replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"));
        }
    }

    /** Runs each kernel on a tiny picture, and writes the results. */
    static final class EveryKernel {
        public static void main(String[] arguments) {
            try (LensFx fx = LensFx.open(Device.best(), KernelSet.valueOf(arguments[0]))) {
                List<Image> results = render(fx);
                for (int index = 0; index < results.size(); index++) {
                    Images.write(results.get(index), Path.of(arguments[1], index + ".tif"));
                }
                System.out.println(fx.device().name());
            }
        }

        private static Image cells(Pictures.Field value) {
            return paint(9, 4, 1, (x, y, channel) -> value.at(x, y));
        }

        static List<Image> render(LensFx fx) {
            BlurMap small = blocks(19, 9, -4, 4, 2);
            BlurMap wide = radii(19, 9, (x, y) -> x < 6 ? -25 : x < 12 ? 0 : 25);
            Image input = noise(19, 9, 4);
            List<Image> results = new ArrayList<>();
            for (Effect effect : List.of(
                    DiffusionBlur.of(small).steps(1),
                    LensBlur.of(wide).highlights(1),
                    LensBlur.of(small).look(Look.SWIRL).catEye(1).fringe(1).grain(4),
                    Bloom.classic().knee(0.2).key(Bloom.Key.MAX).levels(2).border(Border.MIRROR),
                    DiffusionBlur.of(Matte.of(paint(
                                            19, 9, 1, (x, y, channel) -> Math.max(0, Math.min(1, (x - 5) / 6.0))))
                                    .radius(2))
                            .steps(1),
                    new PassesEffect(LensPasses.of(
                            radii(19, 9, (x, y) -> x < 9 ? 3 : 0)
                                    .coc()
                                    .withEdges(new SoftEdges(
                                            cells((x, y) -> 1),
                                            cells((x, y) -> Math.max(0, Math.min(1, (x - 2) / 4.0))),
                                            cells((x, y) -> 0),
                                            cells((x, y) -> 3))),
                            SettingValues.NONE.with(Highlights.AMOUNT, AutoOrNumber.AUTO),
                            null)),
                    HexagonBlur.of(small).brightness(0.5),
                    HexagonBlur.of(3).passes(3),
                    HexagonBlur.of(10),
                    GaussianBlur.of(11),
                    BoxBlur.of(3.5),
                    MixBlur.of(small),
                    Bloom.classic(),
                    CustomEffect.of("return pixel(x - 30, y + 1);"))) {
                results.add(fx.apply(input, effect));
            }
            for (FilterVerb filter : RandomEffect.filters().values()) {
                results.add(fx.apply(input, new PassesEffect(filter.effect().apply(SettingValues.NONE))));
            }
            results.add(fx.filter(noise(70, 2, 3, SampleType.UINT8))
                    .then(Dilation.of(2))
                    .then(DiffusionBlur.of(blocks(70, 2, 0, 9, 1)))
                    .toImage(SampleType.UINT16));
            return results;
        }
    }

    static final class OpenAndClose {
        public static void main(String[] arguments) {
            LensFx.open().close();
            System.out.println("closed");
        }
    }
}
