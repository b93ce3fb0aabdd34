package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Entry;
import dev.lensfx.batch.Frames;
import dev.lensfx.batch.LocalFiles;
import dev.lensfx.batch.Outcome;
import dev.lensfx.batch.Pair;
import dev.lensfx.batch.Pairing;
import dev.lensfx.batch.Report;
import dev.lensfx.batch.State;
import dev.lensfx.cli.Console;
import dev.lensfx.cli.Main;
import dev.lensfx.cli.Request;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** The driver: {@code spark-submit lensfx-spark.jar dof photos/ --depth depths/ -o out/}. */
public final class SparkBatch {
    /** A task that is lost does at most this many pictures again. */
    private static final int MOST_PICTURES_A_TASK = 32;

    private static final int TASKS_A_CORE = 4;

    private final List<String> words;
    private final Request request;
    private final JavaSparkContext spark;
    private final Storage storage;
    private final Path output;

    private SparkBatch(List<String> words, Request request, JavaSparkContext spark) throws IOException {
        this.words = words;
        this.request = request;
        this.spark = spark;
        this.storage = new Storage(spark.hadoopConfiguration());
        this.output = storage.qualified(request.output());
    }

    public static void main(String[] words) {
        Console console = new Console(
                System.out,
                System.err,
                List.of(words).contains("--quiet") || List.of(words).contains("-q"),
                List.of(words).contains("--verbose"));
        int status;
        try {
            Request request = Request.parse(words);
            if (request.has("stages") || request.has("profile")) {
                throw new IllegalArgumentException(
                        "--stages and --profile work on one machine only; --report has the times");
            }
            try (JavaSparkContext spark =
                    new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "lensfx"))) {
                status = new SparkBatch(List.of(words), request, spark).run(console);
            }
        } catch (IllegalArgumentException | LensFxException | IOException failure) {
            console.error(String.valueOf(failure.getMessage()), failure);
            status = failure instanceof IllegalArgumentException ? Main.WRONG_USAGE : Main.FAILED;
        }
        // YARN takes any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    private int run(Console console) throws IOException {
        checkOptions();
        List<Pair> pairs = pairs();
        if (request.has("dry-run")) {
            return console.list(pairs, this::outputOf);
        }
        String aperture = request.option("aperture");
        String settings = request.settings() + (aperture == null ? "" : storage.stamp(storage.qualified(aperture)));
        Frames frames = Frames.of(settings, request.isSequence(), pairs);
        Ledger ledger = new Ledger(storage, output);
        State state = ledger.settle();
        List<Outcome> outcomes = new ArrayList<>();
        List<Task.Item> items = new ArrayList<>();
        for (int index = 0; index < pairs.size(); index++) {
            Pair pair = pairs.get(index);
            String target = outputOf(pair.output());
            String problem = pair.problem();
            if (problem != null) {
                outcomes.add(Outcome.failed(pair, target, problem, null));
            } else if (!request.has("force")
                    && !state.isEmpty()
                    && state.has(State.line(frames.settingsAt(index), pair, storage.stamp(new Path(target))))) {
                outcomes.add(Outcome.skipped(pair, target));
            } else {
                items.add(new Task.Item(pair, index));
            }
        }
        if (!items.isEmpty()) {
            int tasks = Math.min(
                    items.size(),
                    Math.max(TASKS_A_CORE * spark.defaultParallelism(), 1 + items.size() / MOST_PICTURES_A_TASK));
            Task task = new Task(
                    executorWords(), frames, output.toString(), new SerializableConfiguration(storage.configuration()));
            outcomes.addAll(spark.parallelize(items, tasks).mapPartitions(task).collect());
        }
        String report = request.option("report");
        if (report != null) {
            Path file = storage.qualified(report);
            storage.write(
                    file,
                    outcomes.stream()
                            .map(Report::line)
                            .collect(Collectors.joining())
                            .getBytes(StandardCharsets.UTF_8),
                    file.getParent());
        }
        ledger.settle();
        outcomes.forEach(console::warn);
        return console.conclude(outcomes);
    }

    /** A wrong option fails here, once, and not in every task. */
    private void checkOptions() throws IOException {
        File folder = Files.createTempDirectory("lensfx").toFile();
        try {
            Task.withLocalAperture(request, storage, folder).check();
        } finally {
            FileUtil.fullyDelete(folder);
        }
    }

    /** The aperture's path must hold on executors too. */
    private List<String> executorWords() throws IOException {
        String aperture = request.option("aperture");
        String absolute = aperture == null ? "" : storage.qualified(aperture).toString();
        return words.stream()
                .map(word -> word.equals(aperture)
                        ? absolute
                        : word.startsWith("--aperture=") ? "--aperture=" + absolute : word)
                .toList();
    }

    private List<Pair> pairs() throws IOException {
        List<Entry> inputs = new ArrayList<>();
        for (String input : request.inputs()) {
            inputs.addAll(storage.list(storage.qualified(input), output));
        }
        String named = request.maps();
        Pairing.Maps mode = request.needsDepth() ? Pairing.Maps.BESIDE_OR_INSIDE : Pairing.Maps.NONE;
        List<Entry> maps = request.needsDepth() ? inputs : List.of();
        if (named != null) {
            mode = storage.isFile(storage.qualified(named)) ? Pairing.Maps.SHARED : Pairing.Maps.EACH;
            maps = storage.list(storage.qualified(named), output);
        }
        List<Pair> pairs = Pairing.of(inputs, mode, maps, request.format(), SparkBatch::place);
        if (pairs.isEmpty()) {
            throw new LensFxException("no pictures in " + String.join(", ", request.inputs()));
        }
        return Pairing.sparingInputs(pairs, this::outputOf, SparkBatch::place);
    }

    /** Only the local file system has links that give a file two names. */
    private static String place(String location) {
        return location.startsWith("file:") ? LocalFiles.place(location.substring("file:".length())) : location;
    }

    private String outputOf(String name) {
        return Storage.below(output, name).toString();
    }
}
