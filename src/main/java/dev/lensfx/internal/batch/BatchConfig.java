package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.system.Message;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The inputs, the output and the options of a batch on this machine. It is a builder: its setters change it. */
public final class BatchConfig {
    final LocalStore store;

    /** Whether the user has named the one output, if only by a placeholder for its frame number. */
    boolean namesOneOutput;

    boolean force;

    @Nullable
    Path report;

    Consumer<BatchResult> listener = result -> {};
    Message.Audience audience = Message.Audience.LIBRARY;

    private final List<InputSpec> inputs;
    private final @Nullable Path outputName;
    private final @Nullable SequencePattern sequence;
    private Consumer<String> onLeftOut = line -> {};

    private BatchConfig(
            List<InputSpec> inputs, LocalStore store, @Nullable Path outputName, @Nullable SequencePattern sequence) {
        this.inputs = List.copyOf(inputs);
        this.store = store;
        this.outputName = outputName;
        this.sequence = sequence;
    }

    /** Files, folders and patterns into a folder, or into an image sequence such as {@code out/shot.####.exr}. */
    public static BatchConfig of(List<Path> inputs, Path output) {
        return ofNamed(inputs.stream().map(InputSpec::of).toList(), output);
    }

    public static BatchConfig ofNamed(List<InputSpec> inputs, Path output) {
        SequencePattern sequence = sequenceOf(output);
        if (sequence == null) {
            return new BatchConfig(inputs, new LocalStore(output, false), null, null);
        }
        ImageFormat.toWrite(output);
        Path folder = Objects.requireNonNullElse(output.getParent(), output.resolveSibling("."));
        return new BatchConfig(inputs, new LocalStore(folder, false), output, sequence);
    }

    /** Null unless the output's name has a placeholder for the frame number. */
    public static @Nullable SequencePattern sequenceOf(Path output) {
        return Files.isDirectory(output) ? null : SequencePattern.ofOutput(String.valueOf(output.getFileName()));
    }

    /**
     * One picture into one file. One frame of a sequence may be rendered alone. It gets its name from its input, so the
     * folder's state guards it. A single {@code #} or {@code %d} is just part of the name.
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
                : new BatchConfig(List.of(input), new LocalStore(output, true), output, null);
        config.namesOneOutput = true;
        return config;
    }

    /** One picture into all the frames of a sequence. */
    public static BatchConfig ofStill(InputSpec input, Path sequence) {
        BatchConfig config = ofNamed(List.of(input), sequence);
        config.namesOneOutput = true;
        return config;
    }

    public BatchConfig force(boolean renderAll) {
        force = renderAll;
        return this;
    }

    /** The listener gets the {@link LeftOutFiles#lines} when the batch is planned. */
    public BatchConfig onLeftOut(Consumer<String> listener) {
        onLeftOut = listener;
        return this;
    }

    /** The report names options as its reader does: as on the command line, or as in Java. */
    public BatchConfig report(@Nullable Path file, Message.Audience reader) {
        report = file;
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

    public LocalStore store() {
        return store;
    }

    /** {@code extension} is that of the outputs in a folder; null for each input's own. */
    public OutputNaming naming(@Nullable String extension) {
        return new OutputNaming(
                store.oneFile()
                        ? ImageFormat.extensionOf(String.valueOf(store.output().getFileName()))
                        : extension,
                sequence);
    }

    /**
     * Lists the pictures, and pairs each with its maps and its output. Throws if there is no picture.
     *
     * @param fingerprintOf see {@link BatchPlanner#plan}
     */
    public List<InputSet> plan(MapFinder finder, Function<List<InputSet>, BatchFingerprint> fingerprintOf) {
        List<FileEntry> listed = new ArrayList<>();
        LeftOutFiles leftOut = new LeftOutFiles();
        for (InputSpec input : inputs) {
            listed.addAll(LocalFiles.list(input, store.output(), leftOut::addUnread));
        }
        List<InputSet> inputSets = new BatchPlanner(store, finder).plan(listed, fingerprintOf, leftOut);
        leftOut.lines().forEach(onLeftOut);
        if (inputSets.isEmpty()) {
            throw new LensFxException("no pictures in "
                    + inputs.stream().map(BatchConfig::describe).collect(Collectors.joining(", ")));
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
}
