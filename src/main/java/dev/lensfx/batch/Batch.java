package dev.lensfx.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.LensFx;
import dev.lensfx.effect.Light;
import dev.lensfx.internal.Internal;
import dev.lensfx.io.Format;
import dev.lensfx.io.ReadOptions;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs an effect over many pictures. A bad file costs only itself, and a second run renders only what is missing or has
 * changed. A batch is a builder: its methods change it and return it.
 *
 * <pre>{@code
 * List<Outcome> outcomes = Batch.of(List.of(photos), out).maps(depths)
 *         .run("lens 32", shot -> LensBlur.of(shot.depth().autoFocus().radius(32)), fx);
 * }</pre>
 */
public final class Batch {
    /** What the builder has been told. */
    static final class Settings implements Plan.Store {
        final List<Path> inputs;
        final Path output;
        boolean outputIsFile;
        Pairing.Maps mapMode = Pairing.Maps.NONE;
        Pairing.Kind mapKind = Pairing.Kind.ANY;

        @Nullable
        Path maps;

        @Nullable
        String extension;

        @Nullable
        Light light;

        @Nullable
        Path report;

        boolean force;
        ReadOptions read = ReadOptions.DEFAULT;
        WriteOptions write = WriteOptions.DEFAULT;
        Consumer<Outcome> listener = outcome -> {};

        Settings(List<Path> inputs, Path output) {
            this.inputs = inputs;
            this.output = output;
        }

        Path outputFile(String name) {
            return outputIsFile ? output : output.resolve(name);
        }

        Shot shot(Pair pair, int index, int count) {
            Entry map = pair.map();
            return new Shot(
                    Path.of(pair.picture().location()),
                    map == null ? null : Path.of(map.location()),
                    index,
                    count,
                    read);
        }

        LineFile stateFile() {
            return new LineFile(output.resolve(State.FILE_NAME));
        }

        @Override
        public String place(String location) {
            return LocalFiles.place(location);
        }

        @Override
        public List<Entry> filesIn(String folder) {
            return LocalFiles.filesIn(Path.of(folder));
        }

        @Override
        public String outputOf(String name) {
            return outputFile(name).toString();
        }

        @Override
        public State state() {
            State state = new State();
            state.load(stateFile().path().toString(), stateFile().read());
            return state;
        }
    }

    private final Settings settings;

    private Batch(Settings settings) {
        this.settings = settings;
    }

    /** A batch of files, folders and glob patterns. Outputs get their inputs' names, and subfolders are mirrored. */
    public static Batch of(List<Path> inputs, Path outputFolder) {
        return new Batch(new Settings(List.copyOf(inputs), outputFolder));
    }

    /** One picture into one file, which is always rendered anew. */
    @Internal
    public static Batch single(Path input, Path outputFile) {
        Batch batch =
                of(List.of(input), outputFile).format(Format.extensionOf(String.valueOf(outputFile.getFileName())));
        batch.settings.outputIsFile = true;
        return batch;
    }

    /** The depth maps or masks: a folder in which each picture's is found by its name, or one file for all. */
    public Batch maps(Path folderOrFile) {
        settings.maps = folderOrFile;
        settings.mapMode = Files.isDirectory(folderOrFile) || LocalFiles.isPattern(folderOrFile)
                ? Pairing.Maps.EACH
                : Pairing.Maps.SHARED;
        return this;
    }

    /** Where a picture has both a depth map and a mask, this one is taken. */
    @Internal
    public Batch wanting(Pairing.Kind kind) {
        settings.mapKind = kind;
        return this;
    }

    /** Looks for each picture's map beside it; a picture without one must carry its depth. */
    @Internal
    public Batch mapsBesideOrInside() {
        settings.mapMode = Pairing.Maps.BESIDE_OR_INSIDE;
        return this;
    }

    /** Writes this format, given as an extension such as {@code "png"}, in place of each input's. */
    public Batch format(String extension) {
        Format.toWrite(Path.of("out." + extension));
        settings.extension = extension;
        return this;
    }

    /** The light to work in, in place of the effect's default. */
    public Batch light(Light light) {
        settings.light = light;
        return this;
    }

    /** Renders every picture, whatever earlier runs have done. */
    public Batch force() {
        settings.force = true;
        return this;
    }

    /** Writes a line of JSON for each picture into this file. */
    public Batch report(Path file) {
        Report.checkName(file.toString());
        settings.report = file;
        return this;
    }

    /** How the inputs are read. */
    public Batch reading(ReadOptions options) {
        settings.read = options;
        return this;
    }

    /** How the outputs are written. */
    public Batch writing(WriteOptions options) {
        settings.write = options;
        return this;
    }

    /** Is told of each picture as it ends, by one thread at a time. */
    public Batch onEach(Consumer<Outcome> listener) {
        settings.listener = listener;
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
        List<LensFx> all = List.of(devices);
        Job job = (shot, means) -> Job.filter(shot, means, recipe.effectFor(shot), settings.light);
        String name = String.join(
                "\0", recipeName, String.valueOf(settings.light), settings.read.toString(), settings.write.toString());
        Function<List<Pair>, Frames> frames = found -> Frames.of(name, Frames.Link.NONE, found);
        List<Pair> pairs = pairs(frames);
        return run(pairs, frames.apply(pairs), new Renderer(job, new Devices(() -> all, all.size()), null));
    }

    @Internal
    public List<Outcome> run(List<Pair> pairs, Frames frames, Renderer renderer) {
        return new Run(settings, pairs, frames, renderer).run();
    }

    /** What would be rendered; at least one pair. */
    @Internal
    public List<Pair> pairs(Function<List<Pair>, Frames> frames) {
        List<Entry> inputs = new ArrayList<>();
        for (Path input : settings.inputs) {
            inputs.addAll(LocalFiles.list(input, settings.output));
        }
        Path mapPath = settings.maps;
        if (mapPath != null && !Files.exists(mapPath) && !LocalFiles.isPattern(mapPath)) {
            throw new LensFxException("cannot read " + mapPath + ": no such file or folder");
        }
        List<Entry> maps = mapPath != null ? LocalFiles.list(mapPath, settings.output) : List.of();
        List<Pair> pairs =
                new Plan(settings, settings.mapMode, settings.mapKind, settings.extension).pairs(inputs, maps, frames);
        if (pairs.isEmpty()) {
            throw new LensFxException("no pictures in "
                    + String.join(
                            ", ", settings.inputs.stream().map(Path::toString).toList()));
        }
        return pairs;
    }

    /** The same frames, following the first one that can be read. */
    @Internal
    public Frames ledByReadable(Frames frames, List<Pair> pairs) {
        return pairs.stream()
                .filter(pair -> pair.problem() == null && Frames.canLead(() -> settings.shot(pair, 0, pairs.size())))
                .findFirst()
                .map(frames::following)
                .orElse(frames);
    }
}
