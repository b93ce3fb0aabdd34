package dev.lensfx.internal.pairing;

import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.pairing.MapIndex.Fit;
import dev.lensfx.internal.text.Message;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds each picture's map and names its output. It never guesses: a doubt becomes the pair's problem. */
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

    /** What the maps are for, or what a name says that a file holds. */
    public enum Kind {
        ANY,
        DEPTH,
        MASK
    }

    private final Maps mode;
    private final Roles roles;
    private final Map<List<Object>, List<Listed>> picturesByFrame = new HashMap<>();

    private Pairing(Maps mode, Roles roles, List<Listed> pictures) {
        this.mode = mode;
        this.roles = roles;
        for (Listed picture : pictures) {
            if (Names.frame(picture.pictureKey()) != null) {
                add(picturesByFrame, MapIndex.key(Fit.FRAME, picture.folder(), picture.pictureKey()), picture);
                add(picturesByFrame, MapIndex.key(Fit.NUMBER, picture.folder(), picture.pictureKey()), picture);
            }
        }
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
            Kind kind,
            List<Entry> maps,
            @Nullable String extension,
            Function<String, String> place) {
        return withoutClashes(match(inputs, mode, kind, maps, extension, place));
    }

    /** Like {@link #of}, but two pictures may have one output. */
    public static List<Pair> match(
            List<Entry> inputs,
            Maps mode,
            Kind kind,
            List<Entry> maps,
            @Nullable String extension,
            Function<String, String> place) {
        Map<String, String> folders = new HashMap<>();
        Function<Entry, Listed> read =
                entry -> Listed.of(entry, folders.computeIfAbsent(entry.parent(), place) + "/" + entry.fileName());
        Roles roles = new Roles(
                inputs.stream().map(read).toList(),
                mode,
                kind,
                maps.stream().map(read).toList());
        Map<String, Listed> sorted = new TreeMap<>();
        for (Listed picture : roles.pictures()) {
            sorted.put(
                    Names.order(picture.entry().name()) + "\0" + picture.entry().location(), picture);
        }
        List<Listed> pictures = List.copyOf(sorted.values());
        Pairing pairing = new Pairing(mode, roles, pictures);
        List<Pair> pairs = new ArrayList<>();
        for (Listed picture : pictures) {
            String output = outputName(picture.entry(), extension);
            pairs.add(
                    mode == Maps.NONE || mode == Maps.SHARED
                            ? new Pair(picture.entry(), mode == Maps.SHARED ? maps.get(0) : null, output, null)
                            : pairing.pair(picture, output));
        }
        return pairs;
    }

    private Pair pair(Listed picture, String output) {
        MapIndex.Match match = roles.mapsOf(picture);
        List<Listed> found = withoutPreviews(match.maps());
        Pair unpaired = new Pair(picture.entry(), null, output, null);
        if (found.isEmpty()) {
            List<Listed> masks = roles.otherKindOf(picture).maps();
            Object hint = masks.isEmpty()
                    ? ""
                    : Message.of("; for ", names(masks), ", use ", Message.option("mask", "Shot.mask"));
            return mode == Maps.EACH ? unpaired.failing("no map fits its name", hint) : unpaired;
        }
        List<Listed> rivals = picturesByFrame.getOrDefault(
                MapIndex.key(match.fit(), picture.folder(), picture.pictureKey()), List.of());
        if (!rivals.stream().allMatch(picture::isNamedLike)) {
            return unpaired.failing(names(found) + " could belong to any of " + names(rivals));
        }
        return found.size() > 1
                ? unpaired.failing("several maps fit its name: " + names(found))
                : new Pair(picture.entry(), found.get(0).entry(), output, null);
    }

    /** MiDaS and others write one map twice: as floats, and as a picture to look at. */
    private static List<Listed> withoutPreviews(List<Listed> maps) {
        List<Listed> floats = maps.stream().filter(Listed::isFloat).toList();
        return floats.size() == 1 && maps.stream().allMatch(floats.get(0)::isNamedLike) ? floats : maps;
    }

    public static String outputName(Entry picture, @Nullable String extension) {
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

    private static <K, V> void add(Map<K, List<V>> index, K key, V value) {
        index.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(value);
    }

    private static String names(List<Listed> files) {
        return list(files, file -> file.entry().name());
    }

    private static <T> String list(List<T> entries, Function<T, String> name) {
        List<String> names = entries.stream().limit(4).map(name).toList();
        return String.join(" and ", names) + (entries.size() > names.size() ? " and more" : "");
    }
}
