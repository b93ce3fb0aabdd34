package dev.lensfx.internal.pairing;

import dev.lensfx.internal.pairing.MapIndex.Match;
import dev.lensfx.internal.pairing.Pairing.MapKind;
import dev.lensfx.internal.pairing.Pairing.MapMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Tells the pictures from the maps. A file that is listed as both stays a picture, unless another picture claims it or
 * it is surely a map.
 */
final class FileClassifier {
    private final MapMode mode;
    private final MapKind wanted;
    private final Map<String, ClassifiedFile> inputs = new LinkedHashMap<>();
    private final Map<String, ClassifiedFile> candidates = new LinkedHashMap<>();
    private final Map<String, ClassifiedFile> pictures = new HashMap<>();
    private final Set<String> photoNames = new HashSet<>();
    private final MapIndex index;
    private boolean together;

    FileClassifier(List<ClassifiedFile> listed, MapMode mode, MapKind wanted, List<ClassifiedFile> maps) {
        this.mode = mode;
        this.wanted = wanted;
        listed.forEach(input -> inputs.putIfAbsent(input.id(), input));
        boolean alone = inputs.size() == 1;
        for (ClassifiedFile map : maps) {
            ClassifiedFile input = inputs.get(map.id());
            // Where one folder lies inside the other, a file belongs to the inner one.
            int deeper =
                    input == null ? 1 : input.folder().length() - map.folder().length();
            if (mode == MapMode.SHARED || deeper > 0) {
                candidates.put(map.id(), map);
                if (!alone) {
                    inputs.remove(map.id());
                }
            } else if (deeper == 0) {
                candidates.put(map.id(), map);
                together = true;
            }
        }
        this.index = new MapIndex(candidates.values());
        List<ClassifiedFile> doubtful = new ArrayList<>();
        for (ClassifiedFile input : inputs.values()) {
            if (alone || (!input.isArray() && !isAmongMaps(input))) {
                addPicture(input);
            } else if (!input.isSurelyMap()) {
                doubtful.add(input);
            }
        }
        if (together) {
            decide(doubtful);
        }
    }

    /** The likeliest pictures claim first, and a claimed file claims nothing, so no two files remove each other. */
    private void decide(List<ClassifiedFile> doubtful) {
        doubtful.stream().filter(this::hasOwnMap).forEach(this::addPicture);
        Set<String> claimed = new HashSet<>();
        pictures.values().forEach(picture -> claim(picture, claimed));
        doubtful.sort(Comparator.comparing(ClassifiedFile::hasWord)
                .thenComparing(ClassifiedFile::looksDerived)
                .thenComparing(ClassifiedFile::id));
        for (ClassifiedFile file : doubtful) {
            if (!claimed.contains(file.id())) {
                addPicture(file);
                claim(file, claimed);
            }
        }
    }

    /** As {@code sea_mist.png} has in {@code sea_mist_depth.png}. */
    private boolean hasOwnMap(ClassifiedFile file) {
        Predicate<ClassifiedFile> own = map -> map.isNamedLike(file)
                ? map.looksDerived() && file.hasCameraFormat() && !file.isTechnical()
                : map.hasWord() && map.mapKey().equals(file.pictureKey());
        return file.hasWord() && !index.find(file, own).maps().isEmpty();
    }

    private void addPicture(ClassifiedFile picture) {
        pictures.put(picture.id(), picture);
        if (picture.hasWord() && picture.hasCameraFormat()) {
            photoNames.add(picture.folder() + picture.pictureKey());
        }
    }

    private void claim(ClassifiedFile picture, Set<String> claimed) {
        mapsOf(picture).maps().forEach(map -> claimed.add(map.id()));
        otherKindOf(picture).maps().stream()
                // This could as well be carnival-mask.jpg.
                .filter(map -> !(map.hasCameraFormat() && map.kind() == MapKind.MASK))
                .forEach(map -> claimed.add(map.id()));
    }

    Collection<ClassifiedFile> pictures() {
        return pictures.values();
    }

    Match mapsOf(ClassifiedFile picture) {
        Match match = find(picture, map -> !isOtherKind(map, picture) && (!together || isMarked(map, picture)));
        if (match.maps().isEmpty() && together) {
            match = find(picture, map -> servesUnmarked(map, picture));
        }
        if (wanted == MapKind.FOCUS_MASK) {
            // In a folder of their own, focus masks may be called masks. A depth map or a matte never is one.
            return match.maps().isEmpty() && !isAmongMaps(picture)
                    ? find(picture, map -> map.word().contains("mask"))
                    : match;
        }
        // Depth is a usable mask, but a mask is depth only if the user has picked it out.
        boolean anyKind = wanted == MapKind.MASK || !isAmongMaps(picture);
        return match.maps().isEmpty() && anyKind ? otherKindOf(picture) : match;
    }

    /** Its masks if depth is wanted, and the reverse. */
    Match otherKindOf(ClassifiedFile picture) {
        return find(picture, map -> isOtherKind(map, picture) && isMarked(map, picture));
    }

    private Match find(ClassifiedFile picture, Predicate<ClassifiedFile> allowed) {
        return index.find(
                picture,
                map -> !pictures.containsKey(map.id())
                        && (map.isNamedLike(picture) || !photoNames.contains(map.folder() + map.pictureKey()))
                        && allowed.test(map));
    }

    /** If it is not, the user has told the maps from it, by a folder or a pattern. */
    private boolean isAmongMaps(ClassifiedFile input) {
        return together && candidates.containsKey(input.id());
    }

    private boolean isOtherKind(ClassifiedFile map, ClassifiedFile picture) {
        return wanted != MapKind.ANY && map.hasWord() && map.kind() != wanted && !map.isNamedLike(picture);
    }

    private boolean isMarked(ClassifiedFile map, ClassifiedFile picture) {
        return map.isArray()
                || (map.hasWord() && !map.isNamedLike(picture) && !(map.looksLikePhoto() && isAmongMaps(picture)));
    }

    private boolean servesUnmarked(ClassifiedFile map, ClassifiedFile picture) {
        boolean named = map.isNamedLike(picture);
        if (named && map.looksDerived() && !picture.looksDerived()) {
            return true;
        }
        boolean onlyAsMap = mode == MapMode.EACH && !inputs.containsKey(map.id()) && !map.hasCameraFormat();
        return !isAmongMaps(picture)
                ? named || !map.hasWord()
                : onlyAsMap && (named || (!map.hasWord() && map.isOnlyNumbered()));
    }
}
