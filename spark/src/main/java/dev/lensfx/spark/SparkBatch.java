package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.cli.Console;
import dev.lensfx.cli.Request;
import dev.lensfx.cli.RunOptions;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchPlanner;
import dev.lensfx.internal.batch.BatchReport;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.BatchState;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.FileNames;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.LeftOutFiles;
import dev.lensfx.internal.batch.MapFinder;
import dev.lensfx.internal.batch.OldStates;
import dev.lensfx.internal.batch.OutputHistory;
import dev.lensfx.internal.batch.OutputNaming;
import dev.lensfx.internal.batch.ResumeEntry;
import dev.lensfx.internal.batch.SequencePattern;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.job.BatchTimeline;
import dev.lensfx.internal.job.BloomVerb;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobInputs;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Message;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** The driver: {@code spark-submit lensfx-spark.jar dof photos/ --depth depths/ -o out/}. */
public final class SparkBatch {
    /** This bounds the work that is repeated when Spark retries a task. */
    private static final int MAX_PICTURES_PER_TASK = 32;

    private static final int TASKS_PER_CORE = 4;
    /** The default of spark.task.maxFailures. */
    private static final int DEFAULT_MAX_FAILURES = 4;

    private final Request request;
    private final JobSpec job;
    private final JavaSparkContext spark;
    private final HadoopStorage storage;
    private final Path output;
    private final boolean oneFile;
    private final @Nullable SequencePattern sequence;
    private final OutputLocation destination;

    SparkBatch(Request request, JavaSparkContext spark) throws IOException {
        this.job = request.job();
        this.request = request;
        this.spark = spark;
        this.storage = new HadoopStorage(spark.hadoopConfiguration());
        Path named = storage.qualified(request.output());
        boolean namesPicture = !request.output().endsWith("/")
                && FileNames.hasKnownExtension(named.getName())
                && !storage.isFolder(named);
        SequencePattern pattern = namesPicture ? SequencePattern.ofOutput(named.getName()) : null;
        // As on one machine, a single # or %d in the output of one picture is just part of the name.
        this.sequence = pattern != null && (pattern.digits() > 1 || hasSeveralInputs()) ? pattern : null;
        this.oneFile = namesPicture && sequence == null;
        this.output = sequence == null ? named : named.getParent();
        this.destination = new OutputLocation(storage, output, oneFile);
    }

    private boolean hasSeveralInputs() throws IOException {
        Path input = storage.qualified(request.inputs().get(0));
        return request.inputs().size() > 1 || storage.isFolder(input) || storage.isPattern(input);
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
            if (request.job().values().has(BloomVerb.STAGES) || request.run().get(RunOptions.PROFILE)) {
                throw new IllegalArgumentException(
                        "--stages and --profile work on one machine only; --report has the times");
            }
            try (JavaSparkContext spark = new JavaSparkContext(withRequiredSettings(new SparkConf()))) {
                status = new SparkBatch(request, spark).run(console);
            }
        } catch (IllegalArgumentException | LensFxException | IOException failure) {
            console.error(failure);
            status = failure instanceof IllegalArgumentException ? Console.WRONG_USAGE : Console.FAILED;
        }
        // YARN counts any call of System.exit as a failure, even with status 0.
        if (status != 0) {
            System.exit(status);
        }
    }

    /**
     * Overrides two of a cluster's settings for this job. Kryo cannot serialize records, and would gain nothing, as no
     * data is shuffled. Speculation is off because Spark kills the slower attempt at any moment, even while it replaces
     * an output.
     */
    static SparkConf withRequiredSettings(SparkConf cluster) {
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
        String portable = job.portableFingerprint(storage::checksum);
        Function<List<InputSet>, BatchFingerprint> fingerprintOf =
                found -> new BatchTimeline(job, found).checked().fingerprint(settings, portable);
        List<InputSet> inputSets = plan(fingerprintOf, console);
        if (!hasSeveralInputs()) {
            job.checkWithoutClip();
        }
        BatchTimeline timeline = new BatchTimeline(job, inputSets).checked();
        if (request.run().get(RunOptions.DRY_RUN)) {
            return console.list(timeline.selectedFiles(), destination::outputOf);
        }
        BatchFingerprint fingerprint = withReadableFirstFrame(fingerprintOf.apply(inputSets), inputSets);
        BatchState state = destination.state();
        SortedMap<Integer, BatchResult> outcomes = new TreeMap<>();
        List<RenderTask.Item> items = new ArrayList<>();
        BitSet oldDefaults = new BitSet();
        for (int index : timeline.selected()) {
            InputSet inputSet = inputSets.get(index);
            RenderTask.Item item = item(fingerprint, state, index, inputSet);
            oldDefaults.set(index, item.history().oldDefaults());
            ResumeEntry.knownResult(inputSet, item.target(), item.history())
                    .ifPresentOrElse(outcome -> outcomes.put(item.index(), outcome), () -> items.add(item));
        }
        if (!items.isEmpty()) {
            render(task(fingerprint, inputSets), items, console)
                    .forEach(result -> outcomes.put(result.index(), result.outcome()));
        }
        for (RenderTask.Item item : items) {
            outcomes.computeIfAbsent(
                    item.index(),
                    lost -> BatchResult.failed(
                            item.inputSet(), item.target(), Message.of("Spark gave up the job"), null));
        }
        OldStates oldStates = new OldStates();
        outcomes.replaceAll((index, outcome) -> oldStates.noted(outcome, oldDefaults.get(index)));
        return finish(List.copyOf(outcomes.values()), console);
    }

    private RenderTask.Item item(BatchFingerprint fingerprint, BatchState state, int index, InputSet inputSet) {
        String stamp = request.run().get(RunOptions.FORCE) || oneFile ? "" : destination.stampOf(inputSet.output());
        OutputHistory history = OutputHistory.of(state, fingerprint, index, inputSet, stamp);
        // A task records its output's time from getFileStatus, and the driver reads it from a listing. Some object
        // stores give seconds in the first and milliseconds in the second, so try the rounded time too.
        OutputHistory coarse = history.finished()
                ? history
                : OutputHistory.of(state, fingerprint, index, inputSet, HadoopStorage.inSeconds(stamp));
        return new RenderTask.Item(
                inputSet, index, destination.outputOf(inputSet.output()), stamp, coarse.finished() ? coarse : history);
    }

    private RenderTask task(BatchFingerprint fingerprint, List<InputSet> inputSets) throws IOException {
        return new RenderTask(
                jobForExecutors(),
                job.values().hasKeys() ? inputSets : List.of(fingerprint.first()),
                request.run().find(RunOptions.DEVICE),
                request.run().find(RunOptions.KERNELS),
                fingerprint,
                output.toString(),
                oneFile,
                spark.getConf().getInt("spark.task.maxFailures", spark.isLocal() ? 1 : DEFAULT_MAX_FAILURES),
                new SerializableConfiguration(storage.configuration()));
    }

    /**
     * Finds a sequence's first readable frame. That runs on the executors, as the driver may lack the memory or a
     * decoder.
     */
    private BatchFingerprint withReadableFirstFrame(BatchFingerprint fingerprint, List<InputSet> inputSets)
            throws IOException {
        List<InputSet> paired = inputSets.stream()
                .filter(inputSet -> inputSet.problem() == null)
                .toList();
        if (!job.followsFirstFrame() || paired.size() < 2) {
            return fingerprint;
        }
        RenderTask task = task(fingerprint, inputSets);
        try {
            List<InputSet> first =
                    spark.parallelize(paired).filter(task::isReadable).take(1);
            return first.isEmpty() ? fingerprint : fingerprint.withFirstFrame(first.get(0));
        } catch (Exception aborted) {
            throw new LensFxException("cannot find the sequence's first frame: " + firstLine(aborted), aborted);
        }
    }

    /**
     * Runs the tasks. An accumulator collects the results, so those of finished tasks survive if Spark aborts the job.
     */
    private List<RenderTask.ItemResult> render(RenderTask task, List<RenderTask.Item> items, Console console) {
        int tasks = Math.min(
                items.size(),
                Math.max(TASKS_PER_CORE * spark.defaultParallelism(), 1 + items.size() / MAX_PICTURES_PER_TASK));
        CollectionAccumulator<RenderTask.ItemResult> results = spark.sc().collectionAccumulator();
        try {
            spark.parallelize(items, tasks).foreachPartition(part -> task.run(part, results::add));
        } catch (Exception aborted) {
            // Scala throws SparkException without declaring it.
            console.error(firstLine(aborted), aborted);
        }
        return results.value();
    }

    /** The first line of Spark's message. The rest is an executor's stack trace. */
    private static String firstLine(Exception aborted) {
        return String.valueOf(aborted.getMessage()).lines().findFirst().orElse("");
    }

    /** Prints the summary, writes the report and merges the state. The state is merged even if the report fails. */
    private int finish(List<BatchResult> outcomes, Console console) throws IOException {
        outcomes.forEach(outcome -> console.warn(outcome.input(), outcome.remarks()));
        int status = console.summarize(outcomes);
        try {
            String report = request.run().find(RunOptions.REPORT);
            if (report != null) {
                Path file = storage.qualified(report);
                storage.write(file, out -> writeReport(outcomes, out), file.getParent());
            }
        } finally {
            if (!oneFile) {
                new SharedBatchState(storage, output).merge();
            }
        }
        return status;
    }

    private static void writeReport(List<BatchResult> outcomes, OutputStream out) throws IOException {
        for (BatchResult outcome : outcomes) {
            out.write(BatchReport.line(outcome, Console.READER).getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Checks the options on the driver, so that a wrong one fails once and not in every task. */
    private void checkOptions() throws IOException {
        if (oneFile && hasSeveralInputs()) {
            throw new IllegalArgumentException("several pictures need a folder for -o, not the file " + output);
        }
        String report = request.run().find(RunOptions.REPORT);
        if (report != null && storage.isFile(storage.qualified(report))) {
            Path file = storage.qualified(report);
            BatchReport.checkReplaceable(report, () -> storage.systemOf(file).open(file));
        }
        if (oneFile || sequence != null) {
            job.checkOutputFile(new File(storage.qualified(request.output()).getName()).toPath());
        }
        // The model is large, and only the executors read it.
        RenderTask.withLocalCopies(job, job.without(DepthOptions.MODEL).sideFiles(), storage)
                .operation();
    }

    /** The job with absolute URIs for its side files, since executors have other working folders. */
    private JobSpec jobForExecutors() throws IOException {
        JobSpec qualified = job;
        for (Setting<String> named : job.sideFiles()) {
            qualified = qualified.with(
                    named, storage.qualified(job.values().get(named)).toString());
        }
        return qualified;
    }

    private List<InputSet> plan(Function<List<InputSet>, BatchFingerprint> fingerprintOf, Console console)
            throws IOException {
        List<FileEntry> inputs = new ArrayList<>();
        LeftOutFiles leftOut = new LeftOutFiles();
        for (String input : request.inputs()) {
            inputs.addAll(storage.list(storage.qualified(input), output, leftOut::addUnread));
        }
        String extension = oneFile ? ImageFormat.extensionOf(output.getName()) : job.format();
        MapFinder finder = JobInputs.finder(job, destination, new OutputNaming(extension, sequence), () -> !oneFile);
        List<InputSet> inputSets = new BatchPlanner(destination, finder).plan(inputs, fingerprintOf, leftOut);
        leftOut.lines().forEach(console::remark);
        if (inputSets.isEmpty()) {
            throw new LensFxException("no pictures in " + String.join(", ", request.inputs()));
        }
        return inputSets;
    }
}
