package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.Message;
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
 * Finds each picture's depth map or mask, its alpha matte and its focus mask, on any file system.
 */
public record MapFinder(
        Folders store, MapMode mode, MapKind kind, OutputNaming naming, NamedMaps mattes, NamedMaps focusMasks) {
    /** The file system, as far as the search needs it. */
    public interface Folders {
        /** The canonical path of a file or a folder, which is the same whatever link leads to it. */
        String canonical(String location);

        /** The pictures directly in a folder, under their file names; none if it cannot be listed. */
        List<FileEntry> filesIn(String folder);
    }

    /** The files that an option names: {@code NONE}, one that is {@code SHARED}, or one for {@code EACH} picture. */
    public record NamedMaps(MapMode mode, List<FileEntry> files) {
        public static final NamedMaps NONE = new NamedMaps(MapMode.NONE, List.of());
    }

    /**
     * Sorted by name.
     *
     * @param outputOf where a picture will be written; a file in that place is not taken for a map
     */
    public List<InputSet> find(
            List<FileEntry> inputs, List<FileEntry> maps, Function<InputSet, Stream<String>> outputOf) {
        if (focusMasks.mode() == MapMode.NONE) {
            return withMattes(inputs, maps, outputOf);
        }
        Map<String, InputSet> matches = match(inputs, focusMasks, MapKind.FOCUS_MASK);
        List<InputSet> inputSets = withMattes(without(inputs, focusMasks, matches), maps, outputOf).stream()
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
        String place = store.canonical(file.location());
        return inputSet.inputs().stream()
                .anyMatch(input -> store.canonical(input.location()).equals(place));
    }

    private List<InputSet> withMattes(
            List<FileEntry> inputs, List<FileEntry> maps, Function<InputSet, Stream<String>> outputOf) {
        if (mattes.mode() == MapMode.NONE) {
            return withMaps(inputs, maps, outputOf);
        }
        Map<String, InputSet> matches = match(inputs, mattes, MapKind.MASK);
        List<InputSet> inputSets = new ArrayList<>();
        for (InputSet inputSet : withMaps(without(inputs, mattes, matches), maps, outputOf)) {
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
                        || ClassifiedFile.isDepth(file.fileName()))
                .toList();
    }

    private List<InputSet> withMaps(
            List<FileEntry> inputs, List<FileEntry> maps, Function<InputSet, Stream<String>> outputOf) {
        boolean beside = mode == MapMode.BESIDE_OR_INSIDE;
        List<InputSet> inputSets = Pairing.of(inputs, mode, kind, beside ? inputs : maps, naming, store::canonical);
        return beside ? withUnlistedMaps(inputSets, outputOf) : inputSets;
    }

    /**
     * A pattern such as {@code *.jpg} does not list the maps. So a picture that has none yet looks in its own folder.
     */
    private List<InputSet> withUnlistedMaps(List<InputSet> inputSets, Function<InputSet, Stream<String>> outputOf) {
        List<InputSet> withoutMap = inputSets.stream()
                .filter(inputSet -> inputSet.map() == null && inputSet.problem() == null)
                .toList();
        Set<String> outputs =
                withoutMap.stream().flatMap(outputOf).map(store::canonical).collect(Collectors.toSet());
        Map<String, Map<String, InputSet>> folders = new HashMap<>();
        Map<InputSet, InputSet> completed = new HashMap<>();
        for (InputSet inputSet : withoutMap) {
            FileEntry picture = inputSet.picture();
            InputSet found = folders.computeIfAbsent(picture.parent(), folder -> inputSetsIn(folder, outputs))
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
        return inputSets.stream()
                .map(inputSet -> completed.getOrDefault(inputSet, inputSet))
                .toList();
    }

    private Map<String, InputSet> inputSetsIn(String folder, Set<String> outputs) {
        List<FileEntry> files = store.filesIn(folder).stream()
                .filter(file -> !outputs.contains(store.canonical(file.location())))
                .toList();
        Map<String, InputSet> inputSets = new HashMap<>();
        Pairing.match(files, mode, kind, files, OutputNaming.LIKE_INPUTS, store::canonical)
                .forEach(inputSet -> inputSets.put(inputSet.picture().name(), inputSet));
        return inputSets;
    }
}
