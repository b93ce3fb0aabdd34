package dev.lensfx.internal.pairing;

import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.pairing.MapIndex.MatchKind;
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
    public enum MapMode {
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
    public enum MapKind {
        ANY,
        DEPTH,
        MASK,
        FOCUS_MASK
    }

    private final boolean mapRequired;
    private final FileClassifier roles;
    private final Map<List<Object>, List<ClassifiedFile>> picturesByFrame = new HashMap<>();

    private Pairing(boolean mapRequired, FileClassifier roles, List<ClassifiedFile> pictures) {
        this.mapRequired = mapRequired;
        this.roles = roles;
        for (ClassifiedFile picture : pictures) {
            if (FileNames.frame(picture.pictureKey()) != null) {
                add(picturesByFrame, MapIndex.key(MatchKind.FRAME, picture.folder(), picture.pictureKey()), picture);
                add(picturesByFrame, MapIndex.key(MatchKind.NUMBER, picture.folder(), picture.pictureKey()), picture);
            }
        }
    }

    /**
     * The pairs in the order of their names.
     *
     * @param extension of the outputs; null for the inputs' own
     * @param place gives a folder one name, however it was spelled
     */
    public static List<InputSet> of(
            List<FileEntry> inputs,
            MapMode mode,
            MapKind kind,
            List<FileEntry> maps,
            @Nullable String extension,
            Function<String, String> place) {
        return withoutClashes(match(inputs, mode, kind, maps, extension, place));
    }

    /** Like {@link #of}, but two pictures may have one output. */
    public static List<InputSet> match(
            List<FileEntry> inputs,
            MapMode mode,
            MapKind kind,
            List<FileEntry> maps,
            @Nullable String extension,
            Function<String, String> place) {
        Map<String, String> folders = new HashMap<>();
        Function<FileEntry, ClassifiedFile> read = entry ->
                ClassifiedFile.of(entry, folders.computeIfAbsent(entry.parent(), place) + "/" + entry.fileName(), kind);
        FileClassifier roles = new FileClassifier(
                inputs.stream().map(read).toList(),
                mode,
                kind,
                maps.stream().map(read).toList());
        Map<String, ClassifiedFile> sorted = new TreeMap<>();
        for (ClassifiedFile picture : roles.pictures()) {
            sorted.put(
                    FileNames.order(picture.entry().name()) + "\0"
                            + picture.entry().location(),
                    picture);
        }
        List<ClassifiedFile> pictures = List.copyOf(sorted.values());
        Pairing pairing = new Pairing(mode == MapMode.EACH && kind != MapKind.FOCUS_MASK, roles, pictures);
        List<InputSet> pairs = new ArrayList<>();
        for (ClassifiedFile picture : pictures) {
            String output = outputName(picture.entry(), extension);
            pairs.add(
                    mode == MapMode.NONE || mode == MapMode.SHARED
                            ? new InputSet(picture.entry(), mode == MapMode.SHARED ? maps.get(0) : null, output, null)
                            : pairing.pair(picture, output));
        }
        return pairs;
    }

    private InputSet pair(ClassifiedFile picture, String output) {
        MapIndex.Match match = roles.mapsOf(picture);
        List<ClassifiedFile> found = withoutPreviews(match.maps());
        InputSet unpaired = new InputSet(picture.entry(), null, output, null);
        if (found.isEmpty()) {
            List<ClassifiedFile> masks = roles.otherKindOf(picture).maps();
            Object hint = masks.isEmpty()
                    ? ""
                    : Message.of("; for ", names(masks), ", use ", Message.option("mask", "Shot.mask"));
            return mapRequired ? unpaired.failing("no map fits its name", hint) : unpaired;
        }
        List<ClassifiedFile> rivals = picturesByFrame.getOrDefault(
                MapIndex.key(match.fit(), picture.folder(), picture.pictureKey()), List.of());
        if (!rivals.stream().allMatch(picture::isNamedLike)) {
            return unpaired.failing(names(found) + " could belong to any of " + names(rivals));
        }
        return found.size() > 1
                ? unpaired.failing("several maps fit its name: " + names(found))
                : new InputSet(picture.entry(), found.get(0).entry(), output, null);
    }

    /** MiDaS and others write one map twice: as floats, and as a picture to look at. */
    private static List<ClassifiedFile> withoutPreviews(List<ClassifiedFile> maps) {
        List<ClassifiedFile> floats =
                maps.stream().filter(ClassifiedFile::isFloat).toList();
        return floats.size() == 1 && maps.stream().allMatch(floats.get(0)::isNamedLike) ? floats : maps;
    }

    public static String outputName(FileEntry picture, @Nullable String extension) {
        ImageFormat own = ImageFormat.named(picture.fileName()).orElse(null);
        if (extension == null && own != null && own.canBeWritten()) {
            return picture.name();
        }
        return FileNames.withoutExtension(picture.name()) + "."
                + (extension != null ? extension : own == ImageFormat.HEIF ? "jpg" : "png");
    }

    private static List<InputSet> withoutClashes(List<InputSet> pairs) {
        Map<String, List<FileEntry>> writers = new HashMap<>();
        pairs.forEach(inputSet -> add(writers, FileNames.folded(inputSet.output()), inputSet.picture()));
        List<InputSet> checked = new ArrayList<>();
        for (InputSet inputSet : pairs) {
            List<FileEntry> all = writers.getOrDefault(FileNames.folded(inputSet.output()), List.of());
            checked.add(
                    all.size() == 1
                            ? inputSet
                            : inputSet.failing(
                                    list(all, FileEntry::location) + " would all write " + inputSet.output()));
        }
        return checked;
    }

    private static <K, V> void add(Map<K, List<V>> index, K key, V value) {
        index.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(value);
    }

    private static String names(List<ClassifiedFile> files) {
        return list(files, file -> file.entry().name());
    }

    private static <T> String list(List<T> entries, Function<T, String> name) {
        List<String> names = entries.stream().limit(4).map(name).toList();
        return String.join(" and ", names) + (entries.size() > names.size() ? " and more" : "");
    }
}
