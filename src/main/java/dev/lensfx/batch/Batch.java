package dev.lensfx.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchItemProcessor;
import dev.lensfx.internal.batch.BatchReport;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.BatchRunner;
import dev.lensfx.internal.batch.BatchStore.NamedMaps;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.MapFinder;
import dev.lensfx.internal.batch.MapKind;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.JobRunner;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.LayeredRendering;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.io.WriteOptions;
import dev.lensfx.job.Job;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Job} or an effect over many pictures. A bad file fails alone, and a second run renders only what
 * is missing or has changed. A batch is a builder: its methods change it and return it.
 *
 * <pre>{@code
 * List<Outcome> outcomes = Batch.of(List.of(photos), out).maps(depths)
 *         .run("lens 32", shot -> LensBlur.of(shot.depth().autoFocus().radius(32)), fx);
 * }</pre>
 */
public final class Batch {

    private final List<Path> inputs;
    private final Path output;
    private @Nullable Path maps;
    private @Nullable String extension;
    private @Nullable Light light;
    private @Nullable Path report;
    private boolean force;
    private ReadOptions read = ReadOptions.DEFAULT;
    private WriteOptions write = WriteOptions.DEFAULT;
    private Consumer<Outcome> listener = outcome -> {};
    private Consumer<String> leftOut = line -> {};

    private Batch(List<Path> inputs, Path output) {
        this.inputs = inputs;
        this.output = output;
    }

    /**
     * A batch of files, folders, glob patterns and image sequences such as {@code shot.####.exr} or
     * {@code shot.%04d.exr}.
     *
     * @param outputFolder in which the outputs get their inputs' names, with subfolders mirrored. It may also be the
     *     name of an image sequence, whose frames get their inputs' numbers
     */
    public static Batch of(List<Path> inputs, Path outputFolder) {
        return new Batch(List.copyOf(inputs), outputFolder);
    }

    /**
     * The depth maps or masks: a folder in which each picture's is found by its name, an image sequence in which it is
     * found by its number, or one file for all.
     */
    public Batch maps(Path folderOrFile) {
        this.maps = folderOrFile;

        return this;
    }

    /** Writes this format, given as an extension such as {@code "png"}, in place of each input's. */
    public Batch format(String extension) {
        ImageFormat format = ImageFormat.toWrite(Path.of("out." + extension));
        if (BatchConfig.sequenceOf(output) != null && ImageFormat.toWrite(output) != format) {
            throw new IllegalArgumentException("a format is for a folder of outputs; " + output + " names its own");
        }
        this.extension = extension;
        return this;
    }

    /** Whether linear light or the stored values are filtered, in place of the effect's default. */
    public Batch light(Light light) {
        this.light = light;
        return this;
    }

    /**
     * Renders every picture, whatever earlier runs have done, and replaces files that lensfx has not written or that
     * someone has changed.
     */
    public Batch force() {
        this.force = true;
        return this;
    }

    /** Writes a line of JSON for each picture into this file. */
    public Batch report(Path file) {
        BatchReport.checkName(file.toString());
        this.report = file;
        return this;
    }

    /** How the inputs are read. */
    public Batch reading(ReadOptions options) {
        this.read = options;
        return this;
    }

    /** How the outputs are written. */
    public Batch writing(WriteOptions options) {
        this.write = options;
        return this;
    }

    /** The listener gets each picture's outcome as soon as it is known, from one thread at a time. */
    public Batch onEach(Consumer<Outcome> listener) {
        this.listener = listener;
        return this;
    }

    /**
     * The listener is told of the files among the inputs that get no outcome, such as videos and raw files. It gets one
     * line for each reason, with their names, before the first picture is rendered.
     */
    public Batch onLeftOut(Consumer<String> listener) {
        this.leftOut = listener;
        return this;
    }

    /**
     * Renders the pictures, and returns their outcomes in the order of their names.
     *
     * @param recipeName stands for the recipe and its settings: outputs that were made under another name are made
     *     again
     * @param devices one or more, which share the work; they stay open
     * @throws LensFxException if there are no pictures, the disk is full, or the output folder or the report cannot be
     *     written
     */
    public List<Outcome> run(String recipeName, Recipe recipe, LensFx... devices) {
        if (devices.length == 0) {
            throw new IllegalArgumentException("a batch needs at least one device");
        }
        Light chosenLight = light;
        BatchItemProcessor.PictureTask task = (sources, frame, target) -> {
            Shot shot = new Shot(sources, frame);
            Passes effect = recipe.effectFor(shot).toPasses();
            RenderContext context = new RenderContext(shot.scene(), target, shot.remarks());
            return new Result(
                    LayeredRendering.of(context, effect, chosenLight).render(null, share -> {}), shot.remarks());
        };
        String name = String.join("\0", recipeName, String.valueOf(light), read.toString(), write.toString());
        Function<List<InputSet>, BatchFingerprint> fingerprintOf = found ->
                BatchFingerprint.of(List.of(name), name, false, BatchFingerprint.Dependency.NONE, found, List.of());
        BatchConfig config = configFor(Message.Audience.LIBRARY);
        NamedMaps named = config.store().maps(Objects.toString(maps, null));
        List<InputSet> inputSets = config.plan(
                new MapFinder(
                        config.store(), config.naming(extension), MapKind.ANY, named, NamedMaps.NONE, NamedMaps.NONE),
                fingerprintOf);
        List<Frame> frames = IntStream.range(0, inputSets.size())
                .mapToObj(index -> Frame.inBatch(index, inputSets.size()))
                .toList();
        ReadSettings rules = read.rules();
        BatchRunner runner = new BatchRunner(
                config,
                inputSets,
                frames,
                fingerprintOf.apply(inputSets),
                files -> Sources.of(files, file -> new FileSource(Path.of(file.location()), rules)),
                new BatchItemProcessor(task, LensFx.poolOf(devices), null, rules, write),
                false);
        return outcomes(runner.run(), Message.Audience.LIBRARY);
    }

    /**
     * Does what the command line does with these inputs and this job, and returns the outcomes in the order of the
     * pictures' names. It resumes a batch that the command line began, and the reverse.
     *
     * @param devices which share the work, and stay open; without any, the best one is opened for this run
     * @throws IllegalArgumentException if the job's options do not go together, or this batch has been given maps, a
     *     format, a light or options of its own; those are for a recipe
     * @throws LensFxException as with a recipe
     */
    public List<Outcome> run(Job job, LensFx... devices) {
        if (maps != null
                || extension != null
                || light != null
                || !read.equals(ReadOptions.DEFAULT)
                || !write.equals(WriteOptions.DEFAULT)) {
            throw new IllegalArgumentException(
                    "maps, format, light, reading and writing are for a recipe; give a job its own options");
        }
        DevicePool pool = devices.length == 0 ? null : LensFx.poolOf(devices);
        BatchConfig config = configFor(Message.Audience.JOB);
        return outcomes(
                ProcessingException.inJob(() -> JobRunner.manyFiles(job.request(), config, pool)),
                Message.Audience.JOB);
    }

    private BatchConfig configFor(Message.Audience audience) {
        Consumer<Outcome> onOutcome = listener;
        return BatchConfig.of(inputs, output)
                .force(force)
                .report(report, audience)
                .onLeftOut(leftOut)
                .onEach(result -> onOutcome.accept(new Outcome(result, audience)));
    }

    private static List<Outcome> outcomes(List<BatchResult> results, Message.Audience audience) {
        return results.stream().map(result -> new Outcome(result, audience)).toList();
    }
}
