package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.cli.Console;
import dev.lensfx.cli.Main;
import dev.lensfx.cli.Request;
import dev.lensfx.internal.batch.Frames;
import dev.lensfx.internal.batch.Past;
import dev.lensfx.internal.batch.Plan;
import dev.lensfx.internal.batch.Report;
import dev.lensfx.internal.batch.Result;
import dev.lensfx.internal.batch.State;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.verbs.BloomVerb;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.Names;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.pairing.Pairing;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Message;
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
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;

/** The driver: {@code spark-submit lensfx-spark.jar dof photos/ --depth depths/ -o out/}. */
public final class SparkBatch {
    /** A task that is lost does at most this many pictures again. */
    private static final int MOST_PICTURES_A_TASK = 32;

    private static final int TASKS_A_CORE = 4;
    /** The default of spark.task.maxFailures. */
    private static final int SPARKS_ATTEMPTS = 4;

    private final Request request;
    private final JobSpec job;
    private final JavaSparkContext spark;
    private final Storage storage;
    private final Path output;
    private final boolean oneFile;
    private final Destination destination;

    SparkBatch(Request request, JavaSparkContext spark) throws IOException {
        this.job = request.job();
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
            if (request.job().values().has(BloomVerb.STAGES) || request.run().get(Request.PROFILE)) {
                throw new IllegalArgumentException(
                        "--stages and --profile work on one machine only; --report has the times");
            }
            try (JavaSparkContext spark = new JavaSparkContext(suited(new SparkConf()))) {
                status = new SparkBatch(request, spark).run(console);
            }
        } catch (IllegalArgumentException | LensFxException | IOException failure) {
            console.error(failure);
            status = failure instanceof IllegalArgumentException ? Main.WRONG_USAGE : Main.FAILED;
        }
        // YARN takes any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    /**
     * Overrides two of a cluster's defaults, for this job alone. Kryo cannot copy records, and gains nothing where
     * no data is shuffled. A speculative attempt is killed at any moment, even while it replaces an output.
     */
    static SparkConf suited(SparkConf cluster) {
        return cluster.setIfMissing("spark.app.name", "lensfx")
                .set("spark.serializer", JavaSerializer.class.getName())
                .set("spark.speculation", "false");
    }

    /** Returns the exit status. */
    int run(Console console) throws IOException {
        checkOptions();
        StringBuilder stamps = new StringBuilder();
        for (Setting<String> named : job.sideFiles()) {
            stamps.append(storage.stamp(storage.qualified(job.values().get(named))));
        }
        List<String> settings =
                job.fingerprints().stream().map(text -> text + stamps).toList();
        String lasting = job.lastingFingerprint(storage::checksum);
        Function<List<Pair>, Frames> framesOf = found -> Frames.of(settings, lasting, job.link(), found);
        List<Pair> pairs = pairs(framesOf, console);
        if (request.run().get(Request.DRY_RUN)) {
            return console.list(pairs, destination::outputOf);
        }
        Frames frames = ledByReadable(framesOf.apply(pairs), pairs);
        State state = destination.state();
        SortedMap<Integer, Result> outcomes = new TreeMap<>();
        List<Task.Item> items = new ArrayList<>();
        for (int index = 0; index < pairs.size(); index++) {
            Pair pair = pairs.get(index);
            Task.Item item = item(frames, state, index, pair);
            Frames.settled(pair, item.target(), item.past())
                    .ifPresentOrElse(outcome -> outcomes.put(item.index(), outcome), () -> items.add(item));
        }
        if (!items.isEmpty()) {
            render(task(frames), items, console).forEach(result -> outcomes.put(result.index(), result.outcome()));
        }
        for (Task.Item item : items) {
            outcomes.computeIfAbsent(
                    item.index(),
                    lost -> Result.failed(item.pair(), item.target(), Message.of("Spark gave up the job"), null));
        }
        return conclude(List.copyOf(outcomes.values()), console);
    }

    private Task.Item item(Frames frames, State state, int index, Pair pair) {
        String stamp = request.run().get(Request.FORCE) || state.isEmpty() ? "" : destination.stampOf(pair.output());
        Past past = frames.past(state, index, pair, stamp);
        // A task has asked for its output's time, which some stores give in seconds though they list milliseconds.
        Past coarse = past.finished() ? past : frames.past(state, index, pair, Storage.inSeconds(stamp));
        return new Task.Item(
                pair, index, destination.outputOf(pair.output()), stamp, coarse.finished() ? coarse : past);
    }

    private Task task(Frames frames) throws IOException {
        return new Task(
                jobForExecutors(),
                request.run().find(Request.DEVICE),
                request.run().find(Request.KERNELS),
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
        if (!job.followsFirstFrame() || paired.size() < 2) {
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
    private List<Task.Ended> render(Task task, List<Task.Item> items, Console console) {
        int tasks = Math.min(
                items.size(),
                Math.max(TASKS_A_CORE * spark.defaultParallelism(), 1 + items.size() / MOST_PICTURES_A_TASK));
        CollectionAccumulator<Task.Ended> results = spark.sc().collectionAccumulator();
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
    private int conclude(List<Result> outcomes, Console console) throws IOException {
        outcomes.forEach(console::warn);
        int status = console.conclude(outcomes);
        try {
            String report = request.run().find(Request.REPORT);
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

    private static void writeReport(List<Result> outcomes, OutputStream out) throws IOException {
        for (Result outcome : outcomes) {
            out.write(Report.line(outcome, Console.READER).getBytes(StandardCharsets.UTF_8));
        }
    }

    /** A wrong option fails here, once, and not in every task. */
    private void checkOptions() throws IOException {
        if (oneFile) {
            Path input = storage.qualified(request.inputs().get(0));
            if (request.inputs().size() > 1 || storage.isFolder(input) || storage.isPattern(input)) {
                throw new IllegalArgumentException("several pictures need a folder for -o, not the file " + output);
            }
            job.checkOutputFile(new File(output.getName()).toPath());
        }
        File folder = Files.createTempDirectory("lensfx").toFile();
        try {
            Task.withLocalAperture(job, storage, folder).work(Downloads.FORBIDDEN);
        } finally {
            FileUtil.fullyDelete(folder);
        }
    }

    /** The paths of the aperture and the model must hold on executors too. */
    private JobSpec jobForExecutors() throws IOException {
        JobSpec qualified = job;
        for (Setting<String> named : job.sideFiles()) {
            qualified = qualified.with(
                    named, storage.qualified(job.values().get(named)).toString());
        }
        return qualified;
    }

    private List<Pair> pairs(Function<List<Pair>, Frames> frames, Console console) throws IOException {
        List<Entry> inputs = new ArrayList<>();
        List<String> passedOver = new ArrayList<>();
        for (String input : request.inputs()) {
            inputs.addAll(storage.list(storage.qualified(input), output, passedOver::add));
        }
        console.passedOver(passedOver);
        String named = job.maps();
        Pairing.Maps mode = job.needsDepth() && !oneFile ? Pairing.Maps.BESIDE_OR_INSIDE : Pairing.Maps.NONE;
        List<Entry> maps = List.of();
        if (named != null) {
            mode = modeOf(named);
            maps = storage.list(storage.qualified(named), output, file -> {});
        }
        String extension = oneFile ? Format.extensionOf(output.getName()) : job.format();
        String matte = job.mattes();
        Plan.Mattes mattes = matte == null
                ? Plan.Mattes.NONE
                : new Plan.Mattes(modeOf(matte), storage.list(storage.qualified(matte), output, file -> {}));
        List<Pair> pairs = new Plan(destination, mode, job.mapKind(), extension, mattes).pairs(inputs, maps, frames);
        if (pairs.isEmpty()) {
            throw new LensFxException("no pictures in " + String.join(", ", request.inputs()));
        }
        return pairs;
    }

    private Pairing.Maps modeOf(String maps) throws IOException {
        return storage.isFile(storage.qualified(maps)) ? Pairing.Maps.SHARED : Pairing.Maps.EACH;
    }
}
