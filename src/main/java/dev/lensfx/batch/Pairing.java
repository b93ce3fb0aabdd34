package dev.lensfx.batch;

import dev.lensfx.internal.Internal;
import dev.lensfx.io.Format;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds each picture's map and names its output. It never guesses: a doubt becomes the pair's problem. */
@Internal
public final class Pairing {
    /** Where the maps come from. */
    public enum Maps {
        /** The effect has none. */
        NONE,
        /** One map serves all. */
        SHARED,
        /** Each picture has its own. */
        EACH,
        /** Each has one beside it, or else carries its depth. */
        BESIDE_OR_INSIDE
    }

    private final Maps mode;
    private final List<Entry> maps = new ArrayList<>();
    private final List<Entry> pictures = new ArrayList<>();
    private final Map<String, List<Entry>> mapsByName = new HashMap<>();
    private final Map<List<Object>, List<Entry>> mapsByFrame = new HashMap<>();
    private final Map<List<Object>, List<Entry>> picturesByNumber = new HashMap<>();

    private Pairing(List<Entry> inputs, Maps mode, List<Entry> candidates, Function<String, String> place) {
        this.mode = mode;
        Map<String, Entry> unique = new LinkedHashMap<>();
        inputs.forEach(input -> unique.putIfAbsent(key(input, place), input));
        // Where pictures and maps share a folder, only their names tell them apart.
        boolean together = mode != Maps.SHARED
                && candidates.stream().anyMatch(map -> {
                    Entry input = unique.get(key(map, place));
                    return input != null && input.name().equals(map.name());
                });
        for (Entry map : candidates) {
            if (!together || Names.looksLikeMap(map.fileName())) {
                maps.add(map);
                if (unique.size() > 1) {
                    unique.remove(key(map, place));
                }
            }
        }
        Map<Entry, String> order = new HashMap<>();
        for (Entry input : unique.values()) {
            if (!Names.isArray(input.fileName()) || inputs.size() == 1) {
                pictures.add(input);
                order.put(input, Names.order(input.name()));
            }
        }
        pictures.sort(Comparator.comparing((Entry entry) -> order.getOrDefault(entry, ""))
                .thenComparing(Entry::location));
    }

    /**
     * The pairs in the order of their names.
     *
     * @param extension of the outputs; null for the inputs' own
     * @param place gives a folder one name, however it was spelled
     */
    public static List<Pair> of(
            List<Entry> inputs,
            Maps mode,
            List<Entry> maps,
            @Nullable String extension,
            Function<String, String> place) {
        Pairing pairing = new Pairing(inputs, mode, maps, place);
        pairing.index();
        List<Pair> pairs = new ArrayList<>();
        for (Entry picture : pairing.pictures) {
            pairs.add(pairing.pair(picture, outputName(picture, extension)));
        }
        return withoutClashes(pairs);
    }

    /** The same for one file listed twice, but not for two links to one file. */
    private static String key(Entry entry, Function<String, String> place) {
        String folder = entry.location()
                .substring(0, entry.location().length() - entry.fileName().length());
        return place.apply(folder) + "/" + entry.fileName();
    }

    private void index() {
        for (Entry map : maps) {
            String folder = Names.folded(map.folder());
            String key = Names.mapKey(map.fileName());
            add(mapsByName, folder + key, map);
            add(mapsByName, folder + Names.pictureKey(map.fileName()), map);
            Names.Frame frame = Names.frame(key);
            if (frame != null) {
                add(mapsByFrame, List.of(folder, frame), map);
            }
        }
        for (Entry picture : pictures) {
            Names.Frame frame = Names.frame(Names.pictureKey(picture.fileName()));
            if (frame != null) {
                add(picturesByNumber, List.of(Names.folded(picture.folder()), frame.number()), picture);
            }
        }
    }

    private Pair pair(Entry picture, String output) {
        if (mode == Maps.NONE || mode == Maps.SHARED) {
            return new Pair(picture, mode == Maps.SHARED ? maps.get(0) : null, output, null);
        }
        String folder = Names.folded(picture.folder());
        String key = Names.pictureKey(picture.fileName());
        Set<Entry> found = new LinkedHashSet<>(mapsByName.getOrDefault(folder + key, List.of()));
        Names.Frame frame = Names.frame(key);
        if (found.isEmpty() && frame != null) {
            found.addAll(mapsByFrame.getOrDefault(List.of(folder, frame), List.of()));
        }
        if (found.isEmpty() && frame != null) {
            // A map with only a number for a name fits any series, so no other picture may have that number.
            found.addAll(mapsByFrame.getOrDefault(List.of(folder, new Names.Frame("", frame.number())), List.of()));
            List<Entry> rivals = picturesByNumber.getOrDefault(List.of(folder, frame.number()), List.of());
            if (!found.isEmpty() && rivals.size() > 1) {
                return new Pair(
                        picture,
                        null,
                        output,
                        list(found, Entry::name) + " could belong to any of " + list(rivals, Entry::name));
            }
        }
        if (found.size() > 1) {
            return new Pair(picture, null, output, "several maps fit its name: " + list(found, Entry::name));
        }
        if (found.isEmpty()) {
            return new Pair(picture, null, output, mode == Maps.EACH ? "no map fits its name" : null);
        }
        return new Pair(picture, found.iterator().next(), output, null);
    }

    private static String outputName(Entry picture, @Nullable String extension) {
        Format own = Format.named(picture.fileName()).orElse(null);
        if (extension == null && own != null && own.canBeWritten()) {
            return picture.name();
        }
        return Names.withoutExtension(picture.name()) + "."
                + (extension != null ? extension : own == Format.HEIF ? "jpg" : "png");
    }

    private static List<Pair> withoutClashes(List<Pair> pairs) {
        Map<String, List<Entry>> writers = new HashMap<>();
        pairs.forEach(pair -> add(writers, Names.folded(pair.output()), pair.picture()));
        List<Pair> checked = new ArrayList<>();
        for (Pair pair : pairs) {
            List<Entry> all = writers.getOrDefault(Names.folded(pair.output()), List.of());
            checked.add(
                    all.size() == 1
                            ? pair
                            : pair.failing(list(all, Entry::location) + " would all write " + pair.output()));
        }
        return checked;
    }

    /**
     * Fails the pairs whose output is one of the inputs. {@code place} gives a file one name, whatever links lead to
     * it.
     */
    public static List<Pair> sparingInputs(
            List<Pair> pairs, Function<String, String> outputLocation, Function<String, String> place) {
        Set<String> inputs = new HashSet<>();
        for (Pair pair : pairs) {
            inputs.add(place.apply(pair.picture().location()));
            Entry map = pair.map();
            if (map != null) {
                inputs.add(place.apply(map.location()));
            }
        }
        List<Pair> checked = new ArrayList<>();
        for (Pair pair : pairs) {
            String output = outputLocation.apply(pair.output());
            checked.add(
                    inputs.contains(place.apply(output))
                            ? pair.failing("the output " + output + " would replace an input")
                            : pair);
        }
        return checked;
    }

    private static <K> void add(Map<K, List<Entry>> index, K key, Entry entry) {
        index.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(entry);
    }

    private static String list(Collection<Entry> entries, Function<Entry, String> name) {
        List<String> names = entries.stream().limit(4).map(name).toList();
        return String.join(" and ", names) + (entries.size() > names.size() ? " and more" : "");
    }
}
