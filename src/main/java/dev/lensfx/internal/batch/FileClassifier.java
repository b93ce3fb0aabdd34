package dev.lensfx.internal.batch;

import dev.lensfx.internal.batch.MapIndex.Match;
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
 * Decides which files are pictures and which are maps. A file that is listed as both is a picture, unless another
 * picture claims it as its map or its name leaves no doubt.
 */
final class FileClassifier {
    private final MapMode mode;
    private final MapKind wanted;
    private final Map<String, ClassifiedFile> inputs = new LinkedHashMap<>();
    private final Map<String, ClassifiedFile> candidates = new LinkedHashMap<>();
    private final Map<String, ClassifiedFile> pictures = new HashMap<>();
    /** The JPEG and HEIC pictures that have a marker by chance, by folder and key. */
    private final Set<String> photoNames = new HashSet<>();

    private final MapIndex index;
    /** Whether the pictures and the maps were listed from the same folder. */
    private boolean sameFolder;

    FileClassifier(List<ClassifiedFile> listed, MapMode mode, MapKind wanted, List<ClassifiedFile> maps) {
        this.mode = mode;
        this.wanted = wanted;
        listed.forEach(input -> inputs.putIfAbsent(input.id(), input));
        boolean singleInput = inputs.size() == 1;
        for (ClassifiedFile map : maps) {
            ClassifiedFile input = inputs.get(map.id());
            // Where one folder lies inside the other, a file belongs to the inner one.
            int extraDepth =
                    input == null ? 1 : input.folder().length() - map.folder().length();
            if (mode == MapMode.SHARED || extraDepth > 0) {
                candidates.put(map.id(), map);
                if (!singleInput) {
                    inputs.remove(map.id());
                }
            } else if (extraDepth == 0) {
                candidates.put(map.id(), map);
                sameFolder = true;
            }
        }
        this.index = new MapIndex(candidates.values());
        List<ClassifiedFile> ambiguous = new ArrayList<>();
        for (ClassifiedFile input : inputs.values()) {
            if (singleInput || (!input.isArray() && !isAmongMaps(input))) {
                addPicture(input);
            } else if (!input.isSurelyMap()) {
                ambiguous.add(input);
            }
        }
        if (sameFolder) {
            classify(ambiguous);
        }
    }

    /**
     * Resolves the files that could be either. The likeliest pictures claim their maps first. A file that has been
     * claimed claims nothing itself, so two files never remove each other.
     */
    private void classify(List<ClassifiedFile> ambiguous) {
        ambiguous.stream().filter(this::hasOwnMap).forEach(this::addPicture);
        Set<String> claimed = new HashSet<>();
        pictures.values().forEach(picture -> claim(picture, claimed));
        ambiguous.sort(Comparator.comparing(ClassifiedFile::hasMarker)
                .thenComparing(ClassifiedFile::looksDerived)
                .thenComparing(ClassifiedFile::id));
        for (ClassifiedFile file : ambiguous) {
            if (!claimed.contains(file.id())) {
                addPicture(file);
                claim(file, claimed);
            }
        }
    }

    /** Whether a file with a marker has a map itself, as {@code sea_mist.png} has in {@code sea_mist_depth.png}. */
    private boolean hasOwnMap(ClassifiedFile file) {
        Predicate<ClassifiedFile> isItsMap = map -> map.isNamedLike(file)
                ? map.looksDerived() && file.hasCameraFormat() && !file.hasUnambiguousMarker()
                : map.hasMarker() && map.mapKey().equals(file.pictureKey());
        return file.hasMarker() && !index.find(file, isItsMap).maps().isEmpty();
    }

    private void addPicture(ClassifiedFile picture) {
        pictures.put(picture.id(), picture);
        if (picture.hasMarker() && picture.hasCameraFormat()) {
            photoNames.add(picture.folder() + picture.pictureKey());
        }
    }

    private void claim(ClassifiedFile picture, Set<String> claimed) {
        mapsOf(picture).maps().forEach(map -> claimed.add(map.id()));
        otherKindOf(picture).maps().stream()
                // A JPEG with "mask" in its name may well be a photo, such as carnival-mask.jpg.
                .filter(map -> !(map.hasCameraFormat() && map.kind() == MapKind.MASK))
                .forEach(map -> claimed.add(map.id()));
    }

    Collection<ClassifiedFile> pictures() {
        return pictures.values();
    }

    Match mapsOf(ClassifiedFile picture) {
        Match match = find(picture, map -> !isOtherKind(map, picture) && (!sameFolder || isMarked(map, picture)));
        if (match.maps().isEmpty() && sameFolder) {
            match = find(picture, map -> fitsWithoutMarker(map, picture));
        }
        if (wanted == MapKind.FOCUS_MASK) {
            // In a folder of their own, focus masks may be called masks. A depth map or a matte never is one.
            return match.maps().isEmpty() && !isAmongMaps(picture)
                    ? find(picture, map -> map.marker().contains("mask"))
                    : match;
        }
        // A depth map can serve as a mask. A mask is read as depth only if the user has named the maps separately.
        boolean anyKind = wanted == MapKind.MASK || !isAmongMaps(picture);
        return match.maps().isEmpty() && anyKind ? otherKindOf(picture) : match;
    }

    /** The picture's masks if depth maps are wanted, and its depth maps if masks are. */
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

    /** Whether an input is also listed as a map. If not, the user has separated the two by folder or by pattern. */
    private boolean isAmongMaps(ClassifiedFile input) {
        return sameFolder && candidates.containsKey(input.id());
    }

    private boolean isOtherKind(ClassifiedFile map, ClassifiedFile picture) {
        return wanted != MapKind.ANY && map.hasMarker() && map.kind() != wanted && !map.isNamedLike(picture);
    }

    private boolean isMarked(ClassifiedFile map, ClassifiedFile picture) {
        return map.isArray()
                || (map.hasMarker() && !map.isNamedLike(picture) && !(map.looksLikePhoto() && isAmongMaps(picture)));
    }

    /** Whether a file in the pictures' folder can be the map although its name has no marker. */
    private boolean fitsWithoutMarker(ClassifiedFile map, ClassifiedFile picture) {
        boolean named = map.isNamedLike(picture);
        if (named && map.looksDerived() && !picture.looksDerived()) {
            return true;
        }
        boolean onlyAsMap = mode == MapMode.EACH && !inputs.containsKey(map.id()) && !map.hasCameraFormat();
        return !isAmongMaps(picture)
                ? named || !map.hasMarker()
                : onlyAsMap && (named || (!map.hasMarker() && map.isOnlyNumbered()));
    }
}
