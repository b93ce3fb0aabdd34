package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.system.Message;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The inputs, the output and the options of a batch on this machine. It is a builder: its setters change it. */
public final class BatchConfig implements BatchPlanner.OutputStore {
    final Path output;
    final boolean outputIsFile;

    /** Whether the user has named the one output, if only by a placeholder for its frame number. */
    boolean namesOneOutput;

    boolean rendersAnew;

    @Nullable
    Path report;

    boolean force;
    ReadSettings readSettings = ReadSettings.DEFAULT;
    WriteOptions writeOptions = WriteOptions.DEFAULT;

    Consumer<BatchResult> listener = result -> {};
    Message.Audience audience = Message.Audience.LIBRARY;

    private final List<InputSpec> inputs;
    private MapLocations maps = MapLocations.NONE;

    private Function<FileEntry, FileSource> opener = file -> new FileSource(Path.of(file.location()), readSettings);
    private @Nullable String extension;
    private @Nullable SequencePattern sequence;

    private @Nullable Path outputName;
    private Consumer<String> onLeftOut = line -> {};

    private BatchConfig(List<InputSpec> inputs, Path output, boolean outputIsFile) {
        this.inputs = inputs;
        this.output = output;
        this.outputIsFile = outputIsFile;
    }

    /** Files, folders and patterns into a folder, or into an image sequence such as {@code out/shot.####.exr}. */
    public static BatchConfig of(List<Path> inputs, Path output) {
        return ofNamed(inputs.stream().map(InputSpec::of).toList(), output);
    }

    public static BatchConfig ofNamed(List<InputSpec> inputs, Path output) {
        SequencePattern sequence = sequenceOf(output);
        if (sequence == null) {
            return new BatchConfig(List.copyOf(inputs), output, false);
        }
        ImageFormat.toWrite(output);
        Path folder = output.getParent();
        BatchConfig config =
                new BatchConfig(List.copyOf(inputs), folder == null ? output.resolveSibling(".") : folder, false);
        config.sequence = sequence;
        config.outputName = output;
        return config;
    }

    /** Null unless the output's name has a placeholder for the frame number. */
    public static @Nullable SequencePattern sequenceOf(Path output) {
        return Files.isDirectory(output) ? null : SequencePattern.ofOutput(String.valueOf(output.getFileName()));
    }

    /** One picture into one file, which is always rendered anew. */
    public static BatchConfig single(Path input, Path outputFile) {
        return single(InputSpec.of(input), outputFile);
    }

    /**
     * One frame of a sequence may be rendered alone. It gets its name from its input, so the folder's state guards it.
     * A single {@code #} or {@code %d} is just part of the name.
     */
    public static BatchConfig single(InputSpec input, Path output) {
        ImageFormat.toWrite(output);
        if (!Files.isDirectory(output.toAbsolutePath().resolveSibling(""))) {
            throw new LensFxException(
                    "cannot write " + output + ": the folder " + output.getParent() + " does not exist");
        }
        SequencePattern sequence = sequenceOf(output);
        boolean numbered = sequence != null && sequence.digits() > 1;
        if (numbered && input.isPattern()) {
            throw new IllegalArgumentException(
                    input + " and " + output + " name several pictures; give the job to a Batch");
        }
        BatchConfig config = numbered && SequencePattern.frameOf(LocalFiles.entry(input.path())) != null
                ? ofNamed(List.of(input), output)
                : new BatchConfig(List.of(input), output, true)
                        .format(ImageFormat.extensionOf(String.valueOf(output.getFileName())));
        config.namesOneOutput = true;
        config.outputName = output;
        return config;
    }

    /** One picture into all the frames of a sequence. */
    public static BatchConfig ofStill(InputSpec input, Path sequence) {
        BatchConfig config = ofNamed(List.of(input), sequence);
        config.namesOneOutput = true;
        return config;
    }

    public BatchConfig maps(MapLocations locations) {
        maps = locations;
        return this;
    }

    public BatchConfig format(String outputExtension) {
        extension = outputExtension;
        return this;
    }

    public BatchConfig force(boolean renderAll) {
        force = renderAll;
        return this;
    }

    /** Whether an output that is up to date is rendered all the same. */
    public BatchConfig rendersAnew(boolean anew) {
        rendersAnew = anew;
        return this;
    }

    /** The listener gets the {@link LeftOutFiles#lines} when the batch is planned. */
    public BatchConfig onLeftOut(Consumer<String> listener) {
        onLeftOut = listener;
        return this;
    }

    public BatchConfig report(@Nullable Path file) {
        report = file;
        return this;
    }

    public BatchConfig reading(ReadSettings settings) {
        readSettings = settings;
        return this;
    }

    public BatchConfig reading(ReadSettings settings, Function<FileEntry, FileSource> open) {
        opener = open;
        return reading(settings);
    }

    public BatchConfig writing(WriteOptions options) {
        writeOptions = options;
        return this;
    }

    /** Chooses how the report names options: as on the command line, or as in Java. */
    public BatchConfig audience(Message.Audience reader) {
        audience = reader;
        return this;
    }

    /** The listener gets each picture's result as soon as it is known, from one thread at a time. */
    public BatchConfig onEach(Consumer<BatchResult> onResult) {
        listener = onResult;
        return this;
    }

    /** Null unless the user has named one picture and its output. */
    public @Nullable InputSpec onlyInput() {
        return namesOneOutput ? inputs.get(0) : null;
    }

    /** The file or the sequence that was named as the output; null for a folder. */
    public @Nullable Path outputName() {
        return outputName;
    }

    /** Whether the output is one picture, and not a folder or a sequence. */
    public boolean writesOneFile() {
        return outputIsFile;
    }

    /**
     * Lists the pictures, and pairs each with its maps and its output. Throws if there is no picture.
     *
     * @param fingerprintOf see {@link BatchPlanner#plan}
     */
    public List<InputSet> plan(Function<List<InputSet>, BatchFingerprint> fingerprintOf) {
        List<FileEntry> listed = new ArrayList<>();
        LeftOutFiles leftOut = new LeftOutFiles();
        for (InputSpec input : inputs) {
            listed.addAll(LocalFiles.list(input, output, leftOut::addUnread));
        }
        List<InputSet> inputSets = new BatchPlanner(this, maps.finder(new OutputNaming(extension, sequence), output))
                .plan(listed, maps.listMaps(output), fingerprintOf, leftOut);
        leftOut.lines().forEach(onLeftOut);
        if (inputSets.isEmpty()) {
            throw new LensFxException("no pictures in "
                    + String.join(
                            ", ", inputs.stream().map(BatchConfig::describe).toList()));
        }
        return inputSets;
    }

    /** A sequence that is not found most often has another padding. */
    private static String describe(InputSpec input) {
        SequencePattern pattern = input.sequence();
        return pattern == null || pattern.digits() == 1
                ? input.toString()
                : input + " (frame 1 would be " + pattern.nameOf(1) + "; one # takes any number of digits)";
    }

    Path outputFile(String name) {
        return outputIsFile ? output : output.resolve(name);
    }

    public Sources sourcesOf(InputSet files) {
        return Sources.of(files, opener);
    }

    @Override
    public String canonical(String location) {
        return LocalFiles.canonical(location);
    }

    @Override
    public List<FileEntry> filesIn(String folder) {
        return LocalFiles.filesIn(Path.of(folder));
    }

    @Override
    public String outputOf(String name) {
        return outputFile(name).toString();
    }

    @Override
    public BatchState state() {
        return new BatchStateFile(output).state();
    }
}
