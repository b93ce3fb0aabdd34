package dev.lensfx.internal.batch;

import dev.lensfx.internal.batch.MapIndex.MatchKind;
import dev.lensfx.internal.system.Message;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds each picture's map and names its output. It never guesses: a doubtful picture gets a problem instead. */
public final class Pairing {

    /** A message lists at most so many files. */
    private static final int MAX_NAMES = 4;

    private final boolean mapRequired;
    private final FileClassifier classifier;
    private final Map<List<Object>, List<ClassifiedFile>> picturesByFrame = new HashMap<>();

    private Pairing(boolean mapRequired, FileClassifier classifier, List<ClassifiedFile> pictures) {
        this.mapRequired = mapRequired;
        this.classifier = classifier;
        for (ClassifiedFile picture : pictures) {
            if (FileNames.frame(picture.pictureKey()) != null) {
                for (MatchKind kind : List.of(MatchKind.FRAME, MatchKind.NUMBER)) {
                    List<Object> key = MapIndex.key(kind, picture.folder(), picture.pictureKey());
                    picturesByFrame
                            .computeIfAbsent(key, absent -> new ArrayList<>(1))
                            .add(picture);
                }
            }
        }
    }

    /**
     * Each picture with its map, sorted by name. Pictures that would write the same output fail.
     *
     * @param canonical gives a folder's canonical path, however it was spelled
     */
    public static List<InputSet> of(
            List<FileEntry> inputs,
            MapMode mode,
            MapKind kind,
            List<FileEntry> maps,
            OutputNaming naming,
            Function<String, String> canonical) {
        return withoutClashes(match(inputs, mode, kind, maps, naming, canonical));
    }

    /** Like {@link #of}, but two pictures may have the same output. */
    static List<InputSet> match(
            List<FileEntry> inputs,
            MapMode mode,
            MapKind kind,
            List<FileEntry> maps,
            OutputNaming naming,
            Function<String, String> canonical) {
        Map<String, String> folders = new HashMap<>();
        Function<FileEntry, ClassifiedFile> classify = entry -> ClassifiedFile.of(
                entry, folders.computeIfAbsent(entry.parent(), canonical) + "/" + entry.fileName(), kind);
        List<ClassifiedFile> listed = inputs.stream().map(classify).toList();
        List<ClassifiedFile> candidates = maps.stream().map(classify).toList();
        // A picture needs no focus mask, even where a folder of them is named.
        boolean mapRequired = mode == MapMode.EACH && kind != MapKind.FOCUS_MASK;
        if (mode == MapMode.EACH && !maps.isEmpty() && maps.get(0).frame() != null) {
            return matchByFrame(listed, candidates, mapRequired, naming);
        }
        FileClassifier classifier = new FileClassifier(listed, mode, kind, candidates);
        List<ClassifiedFile> pictures = sorted(classifier.pictures());
        Pairing pairing = new Pairing(mapRequired, classifier, pictures);
        List<InputSet> inputSets = new ArrayList<>();
        for (ClassifiedFile picture : pictures) {
            String output = naming.nameOf(picture.entry());
            inputSets.add(naming.checked(
                    mode == MapMode.NONE || mode == MapMode.SHARED
                            ? new InputSet(picture.entry(), mode == MapMode.SHARED ? maps.get(0) : null, output, null)
                            : pairing.pair(picture, output)));
        }
        return inputSets;
    }

    private static List<ClassifiedFile> sorted(Collection<ClassifiedFile> files) {
        Map<String, ClassifiedFile> sorted = new TreeMap<>();
        for (ClassifiedFile file : files) {
            sorted.put(FileNames.order(file.entry()) + "\0" + file.entry().location(), file);
        }
        return List.copyOf(sorted.values());
    }

    /** Maps that were named as an image sequence go with the pictures of their numbers, whatever those are called. */
    private static List<InputSet> matchByFrame(
            List<ClassifiedFile> listed, List<ClassifiedFile> maps, boolean mapRequired, OutputNaming naming) {
        Set<String> taken = maps.stream().map(ClassifiedFile::id).collect(Collectors.toCollection(HashSet::new));
        List<ClassifiedFile> pictures = new ArrayList<>();
        for (ClassifiedFile file : listed) {
            // A folder of pictures may also hold other maps. The user has picked out the frames of a sequence.
            boolean isPicture = file.entry().frame() != null || listed.size() == 1 || !file.isSurelyMap();
            if (isPicture && taken.add(file.id())) {
                pictures.add(file);
            }
        }
        Map<String, List<ClassifiedFile>> mapsByFrame = maps.stream().collect(Collectors.groupingBy(Pairing::frameKey));
        Map<String, List<ClassifiedFile>> rivals = pictures.stream().collect(Collectors.groupingBy(Pairing::frameKey));
        List<InputSet> inputSets = new ArrayList<>();
        for (ClassifiedFile picture : sorted(pictures)) {
            List<ClassifiedFile> found = mapsByFrame.getOrDefault(frameKey(picture), List.of());
            InputSet unpaired =
                    naming.checked(new InputSet(picture.entry(), null, naming.nameOf(picture.entry()), null));
            inputSets.add(
                    !found.isEmpty()
                            ? withOnlyMap(unpaired, picture, found, rivals.getOrDefault(frameKey(picture), List.of()))
                            : mapRequired ? unpaired.failing("no map has its frame number") : unpaired);
        }
        return inputSets;
    }

    private static String frameKey(ClassifiedFile file) {
        return file.folder() + SequencePattern.frameOf(file.entry());
    }

    private InputSet pair(ClassifiedFile picture, String output) {
        MapIndex.Match match = classifier.mapsOf(picture);
        List<ClassifiedFile> found = withoutPreviews(match.maps());
        InputSet unpaired = new InputSet(picture.entry(), null, output, null);
        if (found.isEmpty()) {
            List<ClassifiedFile> masks = classifier.otherKindOf(picture).maps();
            Object hint = masks.isEmpty()
                    ? ""
                    : Message.of("; for ", names(masks), ", use ", Message.option("mask", "Shot.mask"));
            return mapRequired ? unpaired.failing("no map fits its name", hint) : unpaired;
        }
        List<Object> key = MapIndex.key(match.kind(), picture.folder(), picture.pictureKey());
        return withOnlyMap(unpaired, picture, found, picturesByFrame.getOrDefault(key, List.of()));
    }

    /** Fails unless one map was found, and it fits no other picture. {@code rivals} are all pictures that it fits. */
    private static InputSet withOnlyMap(
            InputSet unpaired, ClassifiedFile picture, List<ClassifiedFile> found, List<ClassifiedFile> rivals) {
        if (!rivals.stream().allMatch(picture::isNamedLike)) {
            return unpaired.failing(names(found) + " could belong to any of " + names(rivals));
        }
        return found.size() > 1
                ? unpaired.failing("several maps fit its name: " + names(found))
                : new InputSet(picture.entry(), found.get(0).entry(), unpaired.output(), null);
    }

    /** MiDaS and others write one map twice: as floats, and as a picture to look at. */
    private static List<ClassifiedFile> withoutPreviews(List<ClassifiedFile> maps) {
        List<ClassifiedFile> floats =
                maps.stream().filter(ClassifiedFile::isFloat).toList();
        return floats.size() == 1 && maps.stream().allMatch(floats.get(0)::isNamedLike) ? floats : maps;
    }

    /** The output's name in a folder of outputs; {@code extension} is null for the picture's own. */
    public static String outputName(FileEntry picture, @Nullable String extension) {
        return new OutputNaming(extension, null).nameOf(picture);
    }

    private static List<InputSet> withoutClashes(List<InputSet> inputSets) {
        Function<InputSet, String> output = inputSet -> FileNames.caseFolded(inputSet.output());
        Map<String, List<InputSet>> writers = inputSets.stream().collect(Collectors.groupingBy(output));
        List<InputSet> checked = new ArrayList<>();
        for (InputSet inputSet : inputSets) {
            List<InputSet> all = writers.getOrDefault(output.apply(inputSet), List.of());
            checked.add(
                    all.size() == 1
                            ? inputSet
                            : inputSet.failing(
                                    list(all, files -> files.picture().location()),
                                    " would all write ",
                                    inputSet.output()));
        }
        return checked;
    }

    private static String names(List<ClassifiedFile> files) {
        return list(files, file -> file.entry().name());
    }

    private static <T> String list(List<T> entries, Function<T, String> name) {
        List<String> names = entries.stream().limit(MAX_NAMES).map(name).toList();
        return String.join(" and ", names) + (entries.size() > names.size() ? " and more" : "");
    }
}
