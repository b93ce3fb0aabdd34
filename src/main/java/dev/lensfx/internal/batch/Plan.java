package dev.lensfx.internal.batch;

import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.Names;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.pairing.Pairing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * From the listed files to the pairs of a run, on any file system.
 *
 * @param extension of the outputs; null for the inputs' own
 */
public record Plan(
        Store store,
        Pairing.Maps mode,
        Pairing.Kind kind,
        @Nullable String extension,
        Mattes mattes) {
    /** The mattes that were named: {@code NONE}, one that is {@code SHARED}, or one for {@code EACH} picture. */
    public record Mattes(Pairing.Maps mode, List<Entry> files) {
        public static final Mattes NONE = new Mattes(Pairing.Maps.NONE, List.of());
    }

    static final String REPLACES_AN_INPUT = " would replace an input";

    /** What a plan needs to know of the files. */
    public interface Store {
        /** Gives a file or a folder one name, whatever links lead to it. */
        String place(String location);

        /** The pictures directly in a folder, under their file names; none if it cannot be listed. */
        List<Entry> filesIn(String folder);

        /** The location of an output. */
        String outputOf(String name);

        /** Of the output folder. */
        State state();
    }

    /** In the order of their names. {@code frames} is asked only if outputs of an earlier run lie among the inputs. */
    public List<Pair> pairs(List<Entry> inputs, List<Entry> maps, Function<List<Pair>, Frames> frames) {
        Set<Entry> earlier = earlierOutputs(inputs, maps, frames);
        return sparingInputs(pair(inputs, maps, earlier));
    }

    private List<Pair> pair(List<Entry> inputs, List<Entry> maps, Set<Entry> leftOut) {
        List<Entry> kept =
                inputs.stream().filter(file -> !leftOut.contains(file)).toList();
        if (mattes.mode() == Pairing.Maps.NONE) {
            return withMaps(kept, maps);
        }
        Map<String, Pair> matted = new HashMap<>();
        Set<String> matteFiles = new HashSet<>();
        for (Pair pair :
                Pairing.match(kept, mattes.mode(), Pairing.Kind.MASK, mattes.files(), extension, store::place)) {
            matted.put(pair.picture().location(), pair);
        }
        mattes.files().forEach(file -> matteFiles.add(store.place(file.location())));
        List<Entry> others = kept.stream()
                .filter(file -> matted.containsKey(file.location())
                        || !matteFiles.contains(store.place(file.location()))
                        || Names.isDepth(file.fileName()))
                .toList();
        List<Pair> pairs = new ArrayList<>();
        for (Pair pair : withMaps(others, maps)) {
            Pair own = matted.get(pair.picture().location());
            Entry matte = own == null ? null : own.map();
            Pair both = new Pair(pair.picture(), pair.map(), matte, pair.output(), pair.problem());
            pairs.add(
                    matte != null
                            ? both
                            : both.failing(
                                    "it has no matte: ",
                                    own == null ? "no map fits its name" : Objects.requireNonNull(own.problem())));
        }
        return pairs;
    }

    private List<Pair> withMaps(List<Entry> kept, List<Entry> maps) {
        boolean beside = mode == Pairing.Maps.BESIDE_OR_INSIDE;
        List<Pair> pairs = Pairing.of(kept, mode, kind, beside ? kept : maps, extension, store::place);
        return beside ? withUnlistedMaps(pairs) : pairs;
    }

    /** The inputs that another input would write, and that the state shows to be lensfx's own work. */
    private Set<Entry> earlierOutputs(List<Entry> inputs, List<Entry> maps, Function<List<Pair>, Frames> framesOf) {
        Set<String> renamed = new HashSet<>();
        for (Entry input : inputs) {
            String output = Pairing.outputName(input, extension);
            if (!output.equals(input.name())) {
                renamed.add(output);
            }
        }
        Map<String, Entry> suspects = new HashMap<>();
        for (Entry input : inputs) {
            if (renamed.contains(input.name())
                    && store.place(input.location()).equals(store.place(store.outputOf(input.name())))) {
                suspects.put(input.name(), input);
            }
        }
        List<Pair> pairs = suspects.isEmpty() ? List.of() : pair(inputs, maps, Set.copyOf(suspects.values()));
        Set<Entry> earlier = new HashSet<>();
        if (!pairs.isEmpty()) {
            State state = store.state();
            Frames frames = framesOf.apply(pairs);
            for (int index = 0; index < pairs.size(); index++) {
                Pair pair = pairs.get(index);
                Entry file = suspects.get(pair.output());
                if (file != null
                        && (state.marksAsOutput(file) || frames.isFinished(state, index, pair, file.stamp()))) {
                    earlier.add(file);
                }
            }
        }
        return earlier;
    }

    /** A pattern such as {@code *.jpg} leaves out the maps, so a picture without one is paired within its folder. */
    private List<Pair> withUnlistedMaps(List<Pair> pairs) {
        List<Pair> lacking = pairs.stream()
                .filter(pair -> pair.map() == null && pair.problem() == null)
                .toList();
        Set<String> outputs = lacking.stream()
                .map(pair -> store.place(store.outputOf(pair.output())))
                .collect(Collectors.toSet());
        Map<String, Map<String, Pair>> folders = new HashMap<>();
        Map<Pair, Pair> completed = new HashMap<>();
        for (Pair pair : lacking) {
            Entry picture = pair.picture();
            Pair found = folders.computeIfAbsent(picture.parent(), folder -> pairsIn(folder, outputs))
                    .getOrDefault(picture.fileName(), pair);
            Entry map = found.map();
            completed.put(
                    pair,
                    new Pair(
                            picture,
                            map == null ? null : new Entry(map.location(), picture.folder() + map.name(), map.stamp()),
                            pair.output(),
                            found.problem()));
        }
        return pairs.stream().map(pair -> completed.getOrDefault(pair, pair)).toList();
    }

    private Map<String, Pair> pairsIn(String folder, Set<String> outputs) {
        List<Entry> files = store.filesIn(folder).stream()
                .filter(file -> !outputs.contains(store.place(file.location())))
                .toList();
        Map<String, Pair> pairs = new HashMap<>();
        Pairing.match(files, mode, kind, files, null, store::place)
                .forEach(pair -> pairs.put(pair.picture().name(), pair));
        return pairs;
    }

    private List<Pair> sparingInputs(List<Pair> pairs) {
        Set<String> inputs = new HashSet<>();
        for (Pair pair : pairs) {
            pair.inputs().forEach(input -> inputs.add(store.place(input.location())));
        }
        List<Pair> checked = new ArrayList<>();
        for (Pair pair : pairs) {
            String output = store.outputOf(pair.output());
            checked.add(
                    inputs.contains(store.place(output))
                            ? pair.failing("the output ", output, REPLACES_AN_INPUT)
                            : pair);
        }
        return checked;
    }
}
