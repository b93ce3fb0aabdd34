package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Entry;
import dev.lensfx.batch.Frames;
import dev.lensfx.batch.Names;
import dev.lensfx.batch.Outcome;
import dev.lensfx.batch.Pair;
import dev.lensfx.batch.Pairing;
import dev.lensfx.batch.Plan;
import dev.lensfx.batch.Report;
import dev.lensfx.batch.State;
import dev.lensfx.cli.Console;
import dev.lensfx.cli.Main;
import dev.lensfx.cli.Request;
import dev.lensfx.io.Format;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;

/** The driver: {@code spark-submit lensfx-spark.jar dof photos/ --depth depths/ -o out/}. */
public final class SparkBatch {
    /** A task that is lost does at most this many pictures again. */
    private static final int MOST_PICTURES_A_TASK = 32;

    private static final int TASKS_A_CORE = 4;
    /** The default of spark.task.maxFailures. */
    private static final int SPARKS_ATTEMPTS = 4;

    private final List<String> words;
    private final Request request;
    private final JavaSparkContext spark;
    private final Storage storage;
    private final Path output;
    private final boolean oneFile;
    private final Destination destination;

    SparkBatch(List<String> words, Request request, JavaSparkContext spark) throws IOException {
        this.words = words;
        this.request = request;
        this.spark = spark;
        this.storage = new Storage(spark.hadoopConfiguration());
        this.output = storage.qualified(request.output());
        this.oneFile = !request.output().endsWith("/")
                && Names.hasKnownExtension(output.getName())
                && !storage.isFolder(output);
        this.destination = new Destination(storage, output, oneFile);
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

    /** Returns the exit status. */
    int run(Console console) throws IOException {
        checkOptions();
        String aperture = request.option("aperture");
        String settings = request.settings() + (aperture == null ? "" : storage.stamp(storage.qualified(aperture)));
        Function<List<Pair>, Frames> framesOf = found -> Frames.of(settings, request.link(), found);
        List<Pair> pairs = pairs(framesOf);
        if (request.has("dry-run")) {
            return console.list(pairs, destination::outputOf);
        }
        Frames frames = ledByReadable(framesOf.apply(pairs), pairs);
        State state = destination.state();
        SortedMap<Integer, Outcome> outcomes = new TreeMap<>();
        List<Task.Item> items = new ArrayList<>();
        for (int index = 0; index < pairs.size(); index++) {
            Pair pair = pairs.get(index);
            Task.Item item = new Task.Item(pair, index, destination.outputOf(pair.output()));
            Supplier<String> stamp = () -> destination.stampOf(pair.output());
            frames.settled(request.has("force") ? null : state, index, pair, item.target(), stamp)
                    .ifPresentOrElse(outcome -> outcomes.put(item.index(), outcome), () -> items.add(item));
        }
        if (!items.isEmpty()) {
            render(task(frames), items, console).forEach(result -> outcomes.put(result.index(), result.outcome()));
        }
        for (Task.Item item : items) {
            outcomes.computeIfAbsent(
                    item.index(), lost -> Outcome.failed(item.pair(), item.target(), "Spark gave up the job", null));
        }
        return conclude(List.copyOf(outcomes.values()), console);
    }

    private Task task(Frames frames) throws IOException {
        return new Task(
                executorWords(),
                frames,
                output.toString(),
                oneFile,
                spark.getConf().getInt("spark.task.maxFailures", spark.isLocal() ? 1 : SPARKS_ATTEMPTS),
                new SerializableConfiguration(storage.configuration()));
    }

    /** Tried on the executors, since the driver may lack the memory or a decoder. */
    private Frames ledByReadable(Frames frames, List<Pair> pairs) throws IOException {
        List<Pair> paired =
                pairs.stream().filter(pair -> pair.problem() == null).toList();
        if (!request.followsFirstFrame() || paired.size() < 2) {
            return frames;
        }
        Task task = task(frames);
        try {
            List<Pair> first = spark.parallelize(paired).filter(task::canLead).take(1);
            return first.isEmpty() ? frames : frames.following(first.get(0));
        } catch (Exception aborted) {
            throw new LensFxException("cannot find the sequence's first frame: " + firstLine(aborted), aborted);
        }
    }

    /** What the tasks that succeeded have done, even if Spark gives up on another. */
    private List<Task.Result> render(Task task, List<Task.Item> items, Console console) {
        int tasks = Math.min(
                items.size(),
                Math.max(TASKS_A_CORE * spark.defaultParallelism(), 1 + items.size() / MOST_PICTURES_A_TASK));
        CollectionAccumulator<Task.Result> results = spark.sc().collectionAccumulator();
        try {
            spark.parallelize(items, tasks).foreachPartition(part -> task.run(part, results::add));
        } catch (Exception aborted) {
            // Scala throws SparkException without declaring it.
            console.error(firstLine(aborted), aborted);
        }
        return results.value();
    }

    /** The rest is an executor's stack trace. */
    private static String firstLine(Exception aborted) {
        return String.valueOf(aborted.getMessage()).lines().findFirst().orElse("");
    }

    /** A failure to write the report or the state costs neither the other nor the summary. */
    private int conclude(List<Outcome> outcomes, Console console) throws IOException {
        outcomes.forEach(console::warn);
        int status = console.conclude(outcomes);
        try {
            String report = request.option("report");
            if (report != null) {
                Path file = storage.qualified(report);
                storage.write(file, out -> writeReport(outcomes, out), file.getParent());
            }
        } finally {
            if (!oneFile) {
                new Ledger(storage, output).settle();
            }
        }
        return status;
    }

    private static void writeReport(List<Outcome> outcomes, OutputStream out) throws IOException {
        for (Outcome outcome : outcomes) {
            out.write(Report.line(outcome).getBytes(StandardCharsets.UTF_8));
        }
    }

    /** A wrong option fails here, once, and not in every task. */
    private void checkOptions() throws IOException {
        if (oneFile) {
            Path input = storage.qualified(request.inputs().get(0));
            if (request.inputs().size() > 1 || storage.isFolder(input) || storage.isPattern(input)) {
                throw new IllegalArgumentException("several pictures need a folder for -o, not the file " + output);
            }
            request.checkOutputFile(new File(output.getName()).toPath());
        }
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

    private List<Pair> pairs(Function<List<Pair>, Frames> frames) throws IOException {
        List<Entry> inputs = new ArrayList<>();
        for (String input : request.inputs()) {
            inputs.addAll(storage.list(storage.qualified(input), output));
        }
        String named = request.maps();
        Pairing.Maps mode = request.needsDepth() && !oneFile ? Pairing.Maps.BESIDE_OR_INSIDE : Pairing.Maps.NONE;
        List<Entry> maps = List.of();
        if (named != null) {
            mode = storage.isFile(storage.qualified(named)) ? Pairing.Maps.SHARED : Pairing.Maps.EACH;
            maps = storage.list(storage.qualified(named), output);
        }
        String extension = oneFile ? Format.extensionOf(output.getName()) : request.format();
        List<Pair> pairs = new Plan(destination, mode, request.mapKind(), extension).pairs(inputs, maps, frames);
        if (pairs.isEmpty()) {
            throw new LensFxException("no pictures in " + String.join(", ", request.inputs()));
        }
        return pairs;
    }
}
