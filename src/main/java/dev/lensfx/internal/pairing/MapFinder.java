package dev.lensfx.internal.pairing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds each picture's depth map or mask, and its matte, on any file system.
 *
 * @param extension of the outputs; null for the inputs' own
 */
public record MapFinder(
        Folders store,
        Pairing.MapMode mode,
        Pairing.MapKind kind,
        @Nullable String extension,
        Mattes mattes) {
    /** What the search needs of a file system. */
    public interface Folders {
        /** Gives a file or a folder one name, whatever links lead to it. */
        String place(String location);

        /** The pictures directly in a folder, under their file names; none if it cannot be listed. */
        List<FileEntry> filesIn(String folder);
    }

    /** The mattes that were named: {@code NONE}, one that is {@code SHARED}, or one for {@code EACH} picture. */
    public record Mattes(Pairing.MapMode mode, List<FileEntry> files) {
        public static final Mattes NONE = new Mattes(Pairing.MapMode.NONE, List.of());
    }

    /** In the order of their names. {@code outputOf} says where a picture will be written, as a file there is no map. */
    public List<InputSet> find(
            List<FileEntry> kept, List<FileEntry> maps, Function<InputSet, Stream<String>> outputOf) {
        if (mattes.mode() == Pairing.MapMode.NONE) {
            return withMaps(kept, maps, outputOf);
        }
        Map<String, InputSet> matted = new HashMap<>();
        Set<String> matteFiles = new HashSet<>();
        for (InputSet inputSet :
                Pairing.match(kept, mattes.mode(), Pairing.MapKind.MASK, mattes.files(), extension, store::place)) {
            matted.put(inputSet.picture().location(), inputSet);
        }
        mattes.files().forEach(file -> matteFiles.add(store.place(file.location())));
        List<FileEntry> others = kept.stream()
                .filter(file -> matted.containsKey(file.location())
                        || !matteFiles.contains(store.place(file.location()))
                        || FileNames.isDepth(file.fileName()))
                .toList();
        List<InputSet> pairs = new ArrayList<>();
        for (InputSet inputSet : withMaps(others, maps, outputOf)) {
            InputSet own = matted.get(inputSet.picture().location());
            FileEntry matte = own == null ? null : own.map();
            InputSet both =
                    new InputSet(inputSet.picture(), inputSet.map(), matte, inputSet.output(), inputSet.problem());
            pairs.add(
                    matte != null
                            ? both
                            : both.failing(
                                    "it has no matte: ",
                                    own == null ? "no map fits its name" : Objects.requireNonNull(own.problem())));
        }
        return pairs;
    }

    private List<InputSet> withMaps(
            List<FileEntry> kept, List<FileEntry> maps, Function<InputSet, Stream<String>> outputOf) {
        boolean beside = mode == Pairing.MapMode.BESIDE_OR_INSIDE;
        List<InputSet> pairs = Pairing.of(kept, mode, kind, beside ? kept : maps, extension, store::place);
        return beside ? withUnlistedMaps(pairs, outputOf) : pairs;
    }

    /** A pattern such as {@code *.jpg} leaves out the maps, so a picture without one is paired within its folder. */
    private List<InputSet> withUnlistedMaps(List<InputSet> pairs, Function<InputSet, Stream<String>> outputOf) {
        List<InputSet> lacking = pairs.stream()
                .filter(inputSet -> inputSet.map() == null && inputSet.problem() == null)
                .toList();
        Set<String> outputs =
                lacking.stream().flatMap(outputOf).map(store::place).collect(Collectors.toSet());
        Map<String, Map<String, InputSet>> folders = new HashMap<>();
        Map<InputSet, InputSet> completed = new HashMap<>();
        for (InputSet inputSet : lacking) {
            FileEntry picture = inputSet.picture();
            InputSet found = folders.computeIfAbsent(picture.parent(), folder -> pairsIn(folder, outputs))
                    .getOrDefault(picture.fileName(), inputSet);
            FileEntry map = found.map();
            completed.put(
                    inputSet,
                    new InputSet(
                            picture,
                            map == null
                                    ? null
                                    : new FileEntry(map.location(), picture.folder() + map.name(), map.stamp()),
                            inputSet.output(),
                            found.problem()));
        }
        return pairs.stream()
                .map(inputSet -> completed.getOrDefault(inputSet, inputSet))
                .toList();
    }

    private Map<String, InputSet> pairsIn(String folder, Set<String> outputs) {
        List<FileEntry> files = store.filesIn(folder).stream()
                .filter(file -> !outputs.contains(store.place(file.location())))
                .toList();
        Map<String, InputSet> pairs = new HashMap<>();
        Pairing.match(files, mode, kind, files, null, store::place)
                .forEach(inputSet -> pairs.put(inputSet.picture().name(), inputSet));
        return pairs;
    }
}
