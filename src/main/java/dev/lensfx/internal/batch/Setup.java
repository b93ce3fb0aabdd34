package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Named;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.pairing.Pairing;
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
public final class Setup implements Plan.Store {
    final Path output;
    final boolean outputIsFile;

    @Nullable
    Path report;

    boolean force;
    ReadRules read = ReadRules.DEFAULT;
    WriteOptions write = WriteOptions.DEFAULT;
    Consumer<Result> listener = result -> {};
    Message.Reader reader = Message.Reader.LIBRARY;

    private final List<Named> inputs;
    private Pairing.Maps mapMode = Pairing.Maps.NONE;
    private Pairing.Kind mapKind = Pairing.Kind.ANY;
    private @Nullable Named maps;
    private @Nullable Named mattes;
    private @Nullable String extension;
    private final Collection<String> passedOver = new TreeSet<>();

    private Setup(List<Named> inputs, Path output, boolean outputIsFile) {
        this.inputs = inputs;
        this.output = output;
        this.outputIsFile = outputIsFile;
    }

    /** Files, folders and patterns into a folder. */
    public static Setup of(List<Path> inputs, Path outputFolder) {
        return ofNamed(inputs.stream().map(Named::of).toList(), outputFolder);
    }

    public static Setup ofNamed(List<Named> inputs, Path outputFolder) {
        return new Setup(List.copyOf(inputs), outputFolder, false);
    }

    /** One picture into one file, which is always rendered anew. */
    public static Setup single(Path input, Path outputFile) {
        return single(Named.of(input), outputFile);
    }

    public static Setup single(Named input, Path outputFile) {
        Format.toWrite(outputFile);
        if (!Files.isDirectory(outputFile.toAbsolutePath().resolveSibling(""))) {
            throw new LensFxException(
                    "cannot write " + outputFile + ": the folder " + outputFile.getParent() + " does not exist");
        }
        return new Setup(List.of(input), outputFile, true)
                .format(Format.extensionOf(String.valueOf(outputFile.getFileName())));
    }

    /** A folder or a pattern in which each picture's map is found by its name, or one file for all. */
    public Setup maps(Named folderOrFile, Pairing.Kind kind) {
        maps = folderOrFile;
        mapKind = kind;
        mapMode = modeOf(folderOrFile);
        return this;
    }

    /** Like {@link #maps}. */
    public Setup mattes(Named folderOrFile) {
        mattes = folderOrFile;
        return this;
    }

    private static Pairing.Maps modeOf(Named maps) {
        return maps.isSeveral() ? Pairing.Maps.EACH : Pairing.Maps.SHARED;
    }

    private List<Entry> list(@Nullable Named named) {
        if (named != null && !named.isPattern() && !Files.exists(named.path())) {
            throw new LensFxException("cannot read " + named + ": no such file or folder");
        }
        return named == null ? List.of() : LocalFiles.list(named, output, file -> {});
    }

    /** Looks for each picture's depth map beside it; a picture without one must carry its depth. */
    public Setup mapsBesideOrInside() {
        mapMode = Pairing.Maps.BESIDE_OR_INSIDE;
        mapKind = Pairing.Kind.DEPTH;
        return this;
    }

    public Setup format(String outputExtension) {
        extension = outputExtension;
        return this;
    }

    public Setup force(boolean renderAll) {
        force = renderAll;
        return this;
    }

    public Setup report(@Nullable Path file) {
        report = file;
        return this;
    }

    public Setup reading(ReadRules rules) {
        read = rules;
        return this;
    }

    public Setup writing(WriteOptions options) {
        write = options;
        return this;
    }

    /** Whose words the report uses. */
    public Setup wordedFor(Message.Reader caller) {
        reader = caller;
        return this;
    }

    /** Is told of each picture as it ends, by one thread at a time. */
    public Setup onEach(Consumer<Result> told) {
        listener = told;
        return this;
    }

    /**
     * Whether the first input has its depth inside. One that cannot be read counts too, and fails when it is rendered.
     */
    public boolean carriesDepth(ReadRules rules) {
        try {
            return inputs.get(0).isPattern()
                    || DepthFiles.findInside(inputs.get(0).path(), rules) != null;
        } catch (LensFxException unreadable) {
            return true;
        }
    }

    /** Whether the output is a picture, and not a folder. */
    public boolean writesOneFile() {
        return outputIsFile;
    }

    /** What would be rendered; at least one pair. */
    public List<Pair> pairs(Function<List<Pair>, Frames> frames) {
        List<Entry> listed = new ArrayList<>();
        for (Named input : inputs) {
            listed.addAll(LocalFiles.list(input, output, passedOver::add));
        }
        Plan.Mattes named = mattes == null ? Plan.Mattes.NONE : new Plan.Mattes(modeOf(mattes), list(mattes));
        List<Pair> pairs = new Plan(this, mapMode, mapKind, extension, named).pairs(listed, list(maps), frames);
        if (pairs.isEmpty()) {
            throw new LensFxException("no pictures in "
                    + String.join(", ", inputs.stream().map(Named::toString).toList()));
        }
        return pairs;
    }

    /** The pictures that {@link #pairs} has left out, since lensfx does not read their formats. */
    public Collection<String> passedOver() {
        return passedOver;
    }

    /** The same frames, following the first one that can be read. */
    public Frames ledByReadable(Frames frames, List<Pair> pairs) {
        return pairs.stream()
                .filter(pair -> pair.problem() == null && Frames.canLead(() -> take(pair, 0, pairs.size())))
                .findFirst()
                .map(frames::following)
                .orElse(frames);
    }

    /** Renders the pairs, and returns their results in the same order. */
    public List<Result> run(List<Pair> pairs, Frames frames, Renderer renderer) {
        return new Run(this, pairs, frames, renderer).run();
    }

    Path outputFile(String name) {
        return outputIsFile ? output : output.resolve(name);
    }

    public Take take(Pair pair, int index, int count) {
        return Take.of(pair, file -> Path.of(file.location()), index, count, read);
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
        return new StateFile(output).state();
    }
}
