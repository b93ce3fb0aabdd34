package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.input.FileSource;
import dev.lensfx.internal.input.MapLocations;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.InputSpec;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.OutputNaming;
import dev.lensfx.internal.pairing.SequencePattern;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.text.Message;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The files of a run on this machine, and how they are treated. Its methods change it. */
public final class BatchConfig implements BatchPlanner.OutputStore {
    final Path output;
    final boolean outputIsFile;

    @Nullable
    Path report;

    boolean force;
    ReadSettings read = ReadSettings.DEFAULT;
    WriteOptions write = WriteOptions.DEFAULT;
    Consumer<BatchResult> listener = result -> {};
    Message.Audience audience = Message.Audience.LIBRARY;

    private final List<InputSpec> inputs;
    private MapLocations maps = MapLocations.NONE;

    private @Nullable String extension;
    private @Nullable SequencePattern sequence;
    private final Collection<String> passedOver = new TreeSet<>();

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

    public static BatchConfig single(InputSpec input, Path output) {
        Path outputFile = withFrameNumber(output, input);
        ImageFormat.toWrite(outputFile);
        if (!Files.isDirectory(outputFile.toAbsolutePath().resolveSibling(""))) {
            throw new LensFxException(
                    "cannot write " + outputFile + ": the folder " + outputFile.getParent() + " does not exist");
        }
        return new BatchConfig(List.of(input), outputFile, true)
                .format(ImageFormat.extensionOf(String.valueOf(outputFile.getFileName())));
    }

    /** One frame of a sequence may be rendered alone. A single {@code #} or {@code %d} is then just part of the name. */
    private static Path withFrameNumber(Path output, InputSpec input) {
        SequencePattern sequence = sequenceOf(output);
        if (sequence == null || sequence.digits() == 1) {
            return output;
        }
        if (input.isPattern()) {
            throw new IllegalArgumentException(
                    input + " and " + output + " name several pictures; give the job to a Batch");
        }
        Long frame = SequencePattern.frameOf(LocalFiles.entry(input.path()));
        return frame == null ? output : output.resolveSibling(sequence.nameOf(frame));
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

    public BatchConfig report(@Nullable Path file) {
        report = file;
        return this;
    }

    public BatchConfig reading(ReadSettings rules) {
        read = rules;
        return this;
    }

    public BatchConfig writing(WriteOptions options) {
        write = options;
        return this;
    }

    /** Whose words the report uses. */
    public BatchConfig wordedFor(Message.Audience caller) {
        audience = caller;
        return this;
    }

    /** Is told of each picture as it ends, by one thread at a time. */
    public BatchConfig onEach(Consumer<BatchResult> told) {
        listener = told;
        return this;
    }

    public InputSpec firstInput() {
        return inputs.get(0);
    }

    /** Whether the output is a picture, and not a folder. */
    public boolean writesOneFile() {
        return outputIsFile;
    }

    /** What would be rendered; at least one pair. */
    public List<InputSet> pairs(Function<List<InputSet>, BatchFingerprint> frames) {
        List<FileEntry> listed = new ArrayList<>();
        for (InputSpec input : inputs) {
            listed.addAll(LocalFiles.list(input, output, passedOver::add));
        }

        List<InputSet> pairs = new BatchPlanner(this, maps.finder(new OutputNaming(extension, sequence), output))
                .pairs(listed, maps.listMaps(output), frames);
        if (pairs.isEmpty()) {
            throw new LensFxException("no pictures in "
                    + String.join(
                            ", ", inputs.stream().map(BatchConfig::describe).toList()));
        }
        return pairs;
    }

    /** A sequence that is not found most often has another padding. */
    private static String describe(InputSpec input) {
        SequencePattern pattern = input.sequence();
        return pattern == null || pattern.digits() == 1
                ? input.toString()
                : input + " (frame 1 would be " + pattern.nameOf(1) + "; one # takes any number of digits)";
    }

    /** The pictures that {@link #pairs} has left out, since lensfx does not read their formats. */
    public Collection<String> passedOver() {
        return passedOver;
    }

    /** The same frames, following the first one that can be read. */
    public BatchFingerprint withReadableFirstFrame(BatchFingerprint fingerprint, List<InputSet> pairs) {
        return pairs.stream()
                .filter(inputSet -> inputSet.problem() == null
                        && BatchFingerprint.isReadable(() -> contextOf(inputSet, 0, pairs.size())))
                .findFirst()
                .map(fingerprint::following)
                .orElse(fingerprint);
    }

    /** Renders the pairs, and returns their results in the same order. */
    public List<BatchResult> run(List<InputSet> pairs, BatchFingerprint fingerprint, BatchItemProcessor processor) {
        return new BatchRunner(this, pairs, fingerprint, processor).run();
    }

    Path outputFile(String name) {
        return outputIsFile ? output : output.resolve(name);
    }

    public RenderContext contextOf(InputSet inputSet, int index, int count) {
        return new RenderContext(FileSource.inputOf(inputSet, read), index, count);
    }

    @Override
    public String place(String location) {
        return LocalFiles.place(location);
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
