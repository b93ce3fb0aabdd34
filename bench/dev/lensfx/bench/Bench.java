package dev.lensfx.bench;

import dev.lensfx.effect.Device;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The entry point of bin/bench. */
@Command(
        name = "bin/bench",
        mixinStandardHelpOptions = true,
        description = "Times effects beside OpenCV, into target/bench.csv and target/bench.svg.")
public final class Bench implements Callable<Integer> {
    private static final Path RESULTS = Path.of("target/bench.csv");
    private static final Map<String, String> SIZES =
            Map.of("720p", "1280x720", "1080p", "1920x1080", "4k", "3840x2160");
    private static final double CONFIDENCE = 0.95;

    @Parameters(paramLabel = "CASE", description = "such as lens-32; by default all the usual ones")
    private List<String> cases = new ArrayList<>();

    @Option(names = "--quick", description = "short runs, on the best device with its own kernel set")
    private boolean quick;

    @Option(names = "--device", paramLabel = "INDEX|NAME", description = "only this device")
    private @Nullable String device;

    @Option(names = "--kernels", paramLabel = "image|vector", description = "only this kernel set")
    private @Nullable KernelSet kernels;

    @Option(names = "--size", split = ",", paramLabel = "720p|1080p|4K|WxH", description = "1080p by default")
    private List<String> sizes = new ArrayList<>();

    @Option(
            names = "--merge",
            arity = "1..*",
            paramLabel = "CSV",
            description = "join result files, and measure nothing")
    private List<Path> merged = new ArrayList<>();

    @Option(
            names = "--batch",
            description = "in place of the cases, time many pictures and huge ones through bin/lensfx")
    private boolean batch;

    @Option(
            names = "--photos",
            arity = "0..*",
            paramLabel = "FILE",
            description =
                    "in place of the cases, time these portrait photos, or 12 and 120 megapixels, beside other tools")
    private @Nullable List<Path> photos;

    @Option(
            names = "--video",
            arity = "2",
            paramLabel = "CLIP DEPTH",
            hideParamSyntax = true,
            description = "in place of the cases, time a clip at 1080p beside ffmpeg's varblur")
    private List<Path> video = new ArrayList<>();

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr()
                            .println("bench: " + (failure instanceof IOException ? failure : failure.getMessage()));
                    return failure instanceof IllegalArgumentException ? 2 : 1;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path folder = Path.of(System.getProperty("bench.folder", ""));
        if (photos != null || !video.isEmpty()) {
            CommandBenchmark commands = new CommandBenchmark(quick ? 1 : 5);
            if (photos != null) {
                commands.photos(photos.stream().map(folder::resolve).toList());
            }
            for (int clip = 0; clip < video.size(); clip += 2) {
                commands.video(folder.resolve(video.get(clip)), folder.resolve(video.get(clip + 1)));
            }
            return 0;
        }
        if (batch) {
            new ScalingBenchmark().print(quick ? 1 : 7);
            return 0;
        }
        List<String> names = cases.isEmpty() ? BenchmarkCase.USUAL : cases;
        names.forEach(BenchmarkCase::parse);
        List<ResultRow> rows = new ArrayList<>();
        for (Path file : merged) {
            rows.addAll(ResultRow.read(folder.resolve(file)));
        }
        System.out.println(ResultViews.heading());
        rows.forEach(row -> System.out.println(ResultViews.line(row, rows)));
        boolean complete = true;
        for (String size : !merged.isEmpty() ? List.<String>of() : sizes.isEmpty() ? List.of("1080p") : sizes) {
            for (Device each :
                    device != null ? List.of(Device.find(device)) : quick ? List.of(Device.best()) : allDevices()) {
                for (KernelSet set : kernels != null ? List.of(kernels) : setsOf(each)) {
                    complete &= measure(names, pixels(size), each, set, rows);
                }
            }
        }
        save(rows);
        return complete ? 0 : 1;
    }

    private static List<Device> allDevices() {
        // Throws if there is none, with what to install.
        Device.best();
        return Device.all();
    }

    private List<KernelSet> setsOf(Device each) {
        KernelSet own = each.defaultKernels();
        return quick ? List.of(own) : List.of(own, own == KernelSet.IMAGE ? KernelSet.VECTOR : KernelSet.IMAGE);
    }

    private static String pixels(String size) {
        String pixels = SIZES.getOrDefault(size.toLowerCase(Locale.ROOT), size);
        if (!pixels.matches("[1-9]\\d{0,4}x[1-9]\\d{0,4}")) {
            throw new IllegalArgumentException("--size must be 720p, 1080p, 4K or like 800x600, not " + size);
        }
        return pixels;
    }

    /**
     * A case and its peer take turns, so that a machine whose speed drifts slows both. Returns whether all could run.
     */
    private boolean measure(List<String> names, String size, Device each, KernelSet set, List<ResultRow> rows)
            throws IOException {
        boolean complete = true;
        for (String name : names) {
            ListStatistics own = new ListStatistics();
            ListStatistics peer = new ListStatistics();
            String filter = "";
            try {
                // A set that does not suit its device is far from any target, and gets one turn.
                for (int turn = set != each.defaultKernels() ? 1 : quick ? 2 : 4; turn > 0; turn--) {
                    time(
                            options(name, size)
                                    .param("device", Integer.toString(each.index()))
                                    .param("kernels", set.name()),
                            own);
                    PythonPeer.Timing theirs = PythonPeer.time(BenchmarkCase.parse(name), size);
                    peer.addValue(theirs.ms());
                    filter = theirs.filter();
                }
                ResultRow row = new ResultRow(
                        name,
                        size,
                        each.name(),
                        Text.word(set),
                        own.getMean(),
                        own.getMeanErrorAt(CONFIDENCE),
                        filter,
                        peer.getMean());
                rows.add(row);
                System.out.println(ResultViews.line(row, rows));
                save(rows);
            } catch (RunnerException failure) {
                Throwable cause = failure.getCause() == null ? failure : failure.getCause();
                System.err.println("bench: " + name + " failed on " + each.name() + ": " + cause + " "
                        + Arrays.toString(cause.getSuppressed()));
                complete = false;
            }
        }
        return complete;
    }

    private ChainedOptionsBuilder options(String name, String size) {
        TimeValue iteration = TimeValue.milliseconds(quick ? 200 : 400);
        return new OptionsBuilder()
                .include(EffectBenchmark.class.getName())
                .param("name", name)
                .param("size", size)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MILLISECONDS)
                .forks(1)
                .warmupIterations(1)
                .warmupTime(TimeValue.milliseconds(400))
                .measurementIterations(3)
                .measurementTime(iteration)
                .jvmArgsAppend("-Xms512m", "-Xmn192m", "-XX:+UseSerialGC", "-XX:+AlwaysPreTouch")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
    }

    private static void time(ChainedOptionsBuilder options, ListStatistics times) throws RunnerException {
        new Runner(options.build())
                .runSingle()
                .getAggregatedResult()
                .getIterationResults()
                .forEach(
                        iteration -> times.addValue(iteration.getPrimaryResult().getScore()));
    }

    private static void save(List<ResultRow> rows) throws IOException {
        ResultRow.write(RESULTS, rows);
        Files.writeString(RESULTS.resolveSibling("bench.svg"), ResultViews.chart(rows));
    }
}
