package dev.lensfx.internal.batch;

import dev.lensfx.internal.batch.BatchStore.NamedMaps;
import dev.lensfx.internal.system.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds each picture's depth map or mask, its alpha matte and its focus mask, on any file system. */
public record MapFinder(
        BatchStore store, OutputNaming naming, MapKind kind, NamedMaps maps, NamedMaps mattes, NamedMaps focusMasks) {
    /** Sorted by name. */
    public List<InputSet> find(List<FileEntry> inputs) {
        if (focusMasks.mode() == MapMode.NONE) {
            return withMattes(inputs);
        }
        Map<String, InputSet> matches = match(inputs, focusMasks, MapKind.FOCUS_MASK);
        List<InputSet> inputSets = withMattes(without(inputs, focusMasks, matches)).stream()
                .map(inputSet ->
                        withFocusMask(inputSet, matches.get(inputSet.picture().location())))
                .toList();
        // Most pictures need no correction. But if none has one, the masks' names or their folder must be wrong.
        return inputSets.stream().anyMatch(inputSet -> inputSet.focusMask() != null)
                ? inputSets
                : inputSets.stream()
                        .map(inputSet -> inputSet.failing("it has no focus mask: none fits its name"))
                        .toList();
    }

    private InputSet withFocusMask(InputSet inputSet, @Nullable InputSet match) {
        Message problem = match == null ? null : match.problem();
        if (problem != null) {
            return inputSet.failing("its focus mask is in doubt: ", problem);
        }
        FileEntry mask = match == null ? null : match.map();
        // One folder may hold all kinds of map. The picture's depth map or matte is then not also its focus mask.
        return mask == null || (focusMasks.mode() == MapMode.EACH && isInputOf(inputSet, mask))
                ? inputSet
                : inputSet.withFocusMask(mask);
    }

    private boolean isInputOf(InputSet inputSet, FileEntry file) {
        return inputSet.locations().map(store::canonical).anyMatch(store.canonical(file.location())::equals);
    }

    private List<InputSet> withMattes(List<FileEntry> inputs) {
        if (mattes.mode() == MapMode.NONE) {
            return withMaps(inputs);
        }
        Map<String, InputSet> matches = match(inputs, mattes, MapKind.MASK);
        List<InputSet> inputSets = new ArrayList<>();
        for (InputSet inputSet : withMaps(without(inputs, mattes, matches))) {
            InputSet match = matches.get(inputSet.picture().location());
            FileEntry matte = match == null ? null : match.map();
            inputSets.add(
                    matte != null
                            ? inputSet.withMatte(matte)
                            : inputSet.failing(
                                    "it has no matte: ",
                                    match == null ? "no map fits its name" : Objects.requireNonNull(match.problem())));
        }
        return inputSets;
    }

    /** Each picture paired with one of the named files as its map, by the picture's location. */
    private Map<String, InputSet> match(List<FileEntry> inputs, NamedMaps named, MapKind wanted) {
        Map<String, InputSet> matches = new HashMap<>();
        for (InputSet match : Pairing.match(inputs, named.mode(), wanted, named.files(), naming, store::canonical)) {
            matches.put(match.picture().location(), match);
        }
        return matches;
    }

    /** Drops the inputs that turned out to be among the named maps. Depth maps stay, as they are paired later. */
    private List<FileEntry> without(List<FileEntry> inputs, NamedMaps named, Map<String, InputSet> matches) {
        Set<String> places = new HashSet<>();
        named.files().forEach(file -> places.add(store.canonical(file.location())));
        return inputs.stream()
                .filter(file -> matches.containsKey(file.location())
                        || !places.contains(store.canonical(file.location()))
                        || ClassifiedFile.isDepth(file))
                .toList();
    }

    private List<InputSet> withMaps(List<FileEntry> inputs) {
        boolean beside = maps.mode() == MapMode.BESIDE_OR_INSIDE;
        List<FileEntry> candidates = beside ? inputs : maps.files();
        List<InputSet> inputSets = Pairing.of(inputs, maps.mode(), kind, candidates, naming, store::canonical);
        return beside ? withUnlistedMaps(inputSets) : inputSets;
    }

    /**
     * A pattern such as {@code *.jpg} does not list the maps. So a picture that has none yet looks in its own folder.
     * A file that lies where an output goes is not taken for a map.
     */
    private List<InputSet> withUnlistedMaps(List<InputSet> inputSets) {
        Predicate<InputSet> lacksMap = inputSet -> inputSet.map() == null && inputSet.problem() == null;
        Set<String> outputs = inputSets.stream()
                .filter(lacksMap)
                .map(inputSet -> store.canonical(store.outputOf(inputSet.output())))
                .collect(Collectors.toSet());
        Map<String, Map<String, InputSet>> folders = new HashMap<>();
        UnaryOperator<InputSet> completed = inputSet -> {
            FileEntry picture = inputSet.picture();
            InputSet found = folders.computeIfAbsent(picture.parent(), folder -> inputSetsIn(folder, outputs))
                    .getOrDefault(picture.fileName(), inputSet);
            FileEntry map = found.map();
            map = map == null ? null : new FileEntry(map.location(), picture.folder() + map.name(), map.stamp());
            return new InputSet(picture, map, inputSet.output(), found.problem());
        };
        return inputSets.stream()
                .map(files -> lacksMap.test(files) ? completed.apply(files) : files)
                .toList();
    }

    private Map<String, InputSet> inputSetsIn(String folder, Set<String> outputs) {
        List<FileEntry> files = store.filesIn(folder).stream()
                .filter(file -> !outputs.contains(store.canonical(file.location())))
                .toList();
        Map<String, InputSet> inputSets = new HashMap<>();
        Pairing.match(files, maps.mode(), kind, files, OutputNaming.LIKE_INPUTS, store::canonical)
                .forEach(inputSet -> inputSets.put(inputSet.picture().name(), inputSet));
        return inputSets;
    }
}
