package dev.lensfx.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.internal.access.EffectAccess;
import dev.lensfx.internal.access.FileAccess;
import dev.lensfx.internal.access.JobAccess;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Frames;
import dev.lensfx.internal.batch.Renderer;
import dev.lensfx.internal.batch.Report;
import dev.lensfx.internal.batch.Result;
import dev.lensfx.internal.batch.Setup;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.pairing.Named;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.pairing.Pairing;
import dev.lensfx.internal.text.Message;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.io.WriteOptions;
import dev.lensfx.job.Job;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Job} or an effect over many pictures. A bad file costs only itself, and a second run renders only what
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

    private Batch(List<Path> inputs, Path output) {
        this.inputs = inputs;
        this.output = output;
    }

    /** A batch of files, folders and glob patterns. Outputs get their inputs' names, and subfolders are mirrored. */
    public static Batch of(List<Path> inputs, Path outputFolder) {
        return new Batch(List.copyOf(inputs), outputFolder);
    }

    /** The depth maps or masks: a folder in which each picture's is found by its name, or one file for all. */
    public Batch maps(Path folderOrFile) {
        this.maps = folderOrFile;

        return this;
    }

    /** Writes this format, given as an extension such as {@code "png"}, in place of each input's. */
    public Batch format(String extension) {
        Format.toWrite(Path.of("out." + extension));
        this.extension = extension;
        return this;
    }

    /** The light to work in, in place of the effect's default. */
    public Batch light(Light light) {
        this.light = light;
        return this;
    }

    /** Renders every picture, whatever earlier runs have done, and replaces outputs that someone has changed. */
    public Batch force() {
        this.force = true;
        return this;
    }

    /** Writes a line of JSON for each picture into this file. */
    public Batch report(Path file) {
        Report.checkName(file.toString());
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

    /** Is told of each picture as it ends, by one thread at a time. */
    public Batch onEach(Consumer<Outcome> listener) {
        this.listener = listener;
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
        Light chosen = light;
        Work work = (take, means) ->
                Work.filter(take, means, EffectAccess.DOOR.open().passesOf(recipe.effectFor(new Shot(take))), chosen);
        String name = String.join("\0", recipeName, String.valueOf(light), read.toString(), write.toString());
        Function<List<Pair>, Frames> frames = found -> Frames.of(List.of(name), Frames.Link.NONE, found);
        Setup setup = setup(Message.Reader.LIBRARY)
                .reading(FileAccess.DOOR.open().rulesOf(read))
                .writing(write);
        if (maps != null) {
            setup.maps(Named.of(maps), Pairing.Kind.ANY);
        }
        if (extension != null) {
            setup.format(extension);
        }
        List<Pair> pairs = setup.pairs(frames);
        List<Result> results =
                setup.run(pairs, frames.apply(pairs), new Renderer(work, Devices.of(List.of(devices)), null));
        return outcomes(results, Message.Reader.LIBRARY);
    }

    /**
     * Does what the command line does with these inputs and this job, and returns the outcomes in the order of the
     * pictures' names. It takes up a batch that the command line began, and the reverse.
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
        return outcomes(
                JobAccess.DOOR.open().run(job, setup(Message.Reader.JOB), List.of(devices)), Message.Reader.JOB);
    }

    private Setup setup(Message.Reader reader) {
        Consumer<Outcome> told = listener;
        return Setup.of(inputs, output)
                .force(force)
                .report(report)
                .wordedFor(reader)
                .onEach(result -> told.accept(new Outcome(result, reader)));
    }

    private static List<Outcome> outcomes(List<Result> results, Message.Reader reader) {
        return results.stream().map(result -> new Outcome(result, reader)).toList();
    }
}
