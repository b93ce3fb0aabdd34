package dev.lensfx.bench;

import static dev.lensfx.bench.BenchmarkScene.DEPTH;
import static dev.lensfx.bench.BenchmarkScene.PHOTO;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.Devices;
import dev.lensfx.internal.device.Engine;
import dev.lensfx.internal.device.KernelProfiler;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.io.DepthMaps;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.util.ListStatistics;

/** How the cost of {@code lensfx dof} grows with the number and the size of the pictures. */
final class ScalingBenchmark {
    private static final Path FOLDER = Path.of("target/bench-batch");

    private static final int RADIUS = 32;
    /** The queen, in metres. */
    private static final double FOCUS = 0.396;

    private static final int FRAMES = 40;
    private static final int REPEATS = 7;

    /**
     * One picture in a warm process, with nothing overlapped. {@code codecs} is the processor time of its decoding and
     * encoding.
     */
    private record Single(double kernels, double codecs, double whole) {
        Single meanWith(Single other) {
            return new Single((kernels + other.kernels) / 2, (codecs + other.codecs) / 2, (whole + other.whole) / 2);
        }
    }

    private final Map<String, ListStatistics> figures = new LinkedHashMap<>();
    private final KernelProfiler profile = new KernelProfiler();

    /** Each figure is compared with single pictures that are timed next to it, and so drift with it. */
    void print(int rounds) throws IOException, InterruptedException {
        List<String> one = frames(1);
        List<String> some = frames(FRAMES);
        List<String> many = frames(10 * FRAMES);
        List<String> large = mosaic(3, 4);
        List<String> huge = mosaic(7, 7);
        TimedProcess.of(one);
        try (Engine fx = new Engine(Devices.best(), Devices.best().defaultKernels(), profile)) {
            for (int round = 0; round < rounds; round++) {
                Single before = single(fx);
                TimedProcess batch = TimedProcess.of(some);
                double further = (batch.ms() - TimedProcess.of(one).ms()) / (FRAMES - 1);
                Single single = before.meanWith(single(fx));
                int cores = Runtime.getRuntime().availableProcessors();
                add("one picture: kernels, ms", single.kernels());
                add("one picture: codecs, processor ms", single.codecs());
                add("one picture: all, ms", single.whole());
                add("40 frames: each further one, ms", further);
                add("40 frames: over kernels + codecs / cores", further / (single.kernels() + single.codecs() / cores));
                add("40 frames: peak MB", batch.megabytes());
                perPixel("25 megapixels", single(fx), TimedProcess.of(one), TimedProcess.of(large), 3 * 4);
                perPixel("102 megapixels", single(fx), TimedProcess.of(one), TimedProcess.of(huge), 7 * 7);
            }
        }
        add("400 frames: peak MB", TimedProcess.of(many).megabytes());
        System.out.printf(Locale.ROOT, "%-48s %9s %9s %9s%n", "", "median", "least", "most");
        figures.forEach((name, values) -> System.out.printf(
                Locale.ROOT,
                "%-48s %9.2f %9.2f %9.2f%n",
                name,
                values.getPercentile(50),
                values.getMin(),
                values.getMax()));
    }

    private void perPixel(String name, Single single, TimedProcess small, TimedProcess launch, int copies) {
        add(name + ": s", launch.ms() / 1000);
        add(name + ": a pixel, over a 1080p command", launch.ms() / copies / small.ms());
        add(name + ": further pixels, over warm", (launch.ms() - small.ms()) / (copies - 1) / single.whole());
        add(name + ": with start-up, over warm", launch.ms() / copies / single.whole());
        add(name + ": peak MB", launch.megabytes());
    }

    private void add(String name, double value) {
        figures.computeIfAbsent(name, absent -> new ListStatistics()).addValue(value);
    }

    private Single single(Engine fx) {
        ListStatistics kernels = new ListStatistics();
        ListStatistics whole = new ListStatistics();
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            long start = System.nanoTime();
            Image photo = Images.read(PHOTO);
            DepthMap depth = DepthMaps.read(DEPTH);
            BlurMap blur = depth.fitTo(photo).focusOn(FOCUS).radius(RADIUS);
            Image result = TiledRenderer.of(photo, LensBlur.of(blur).toPasses(), null, photo.type())
                    .run(fx);
            Images.encode(result, "jpg", WriteOptions.DEFAULT);
            long end = System.nanoTime();
            kernels.addValue(profile.drain().stream()
                            .mapToLong(KernelProfiler.Timing::nanos)
                            .sum()
                    / 1e6);
            whole.addValue((end - start) / 1e6);
        }
        return new Single(kernels.getPercentile(50), codecs(), whole.getPercentile(50));
    }

    private static double codecs() {
        double before = processorMs();
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            DepthMaps.read(DEPTH);
            Images.encode(Images.read(PHOTO), "jpg", WriteOptions.DEFAULT);
        }
        return (processorMs() - before) / REPEATS;
    }

    private static double processorMs() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
    }

    /** Writes so many copies of the chess picture and its depth, and returns the arguments that render them. */
    private static List<String> frames(int count) throws IOException {
        Path folder = Files.createDirectories(FOLDER.resolve("frames-" + count));
        for (int frame = 0; frame < count; frame++) {
            Files.copy(PHOTO, folder.resolve(frame + ".jpg"), StandardCopyOption.REPLACE_EXISTING);
            Files.copy(DEPTH, folder.resolve(frame + "_depth.png"), StandardCopyOption.REPLACE_EXISTING);
        }
        return arguments(folder);
    }

    private static List<String> mosaic(int across, int down) throws IOException {
        Path folder = Files.createDirectories(FOLDER.resolve("mosaic-" + across * down));
        try (MatScope mats = new MatScope()) {
            Images.write(MatScope.toImage(BenchmarkScene.mirrored(mats, PHOTO, across, down)), folder.resolve("a.jpg"));
            Images.write(
                    MatScope.toImage(BenchmarkScene.mirrored(mats, DEPTH, across, down)),
                    folder.resolve("a_depth.png"));
        }
        return arguments(folder);
    }

    private static List<String> arguments(Path folder) {
        List<String> words = new ArrayList<>(
                List.of("bin/lensfx", "dof", folder.toString(), "-o", folder + "-out", "--force", "-q"));
        words.addAll(List.of("--radius", Integer.toString(RADIUS), "--focus", Double.toString(FOCUS)));
        return words;
    }
}
