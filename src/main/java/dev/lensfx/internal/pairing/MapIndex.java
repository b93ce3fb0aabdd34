package dev.lensfx.internal.pairing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Looks up the files whose names fit a picture's. */
final class MapIndex {
    /** How closely a name fits, the closest first. */
    enum MatchKind {
        NAME,
        /** The same series and number, however that is padded. */
        FRAME,
        /** The same number, in a map that names no series. */
        NUMBER
    }

    record Match(MatchKind fit, List<ClassifiedFile> maps) {}

    private final Map<List<Object>, List<ClassifiedFile>> maps = new HashMap<>();

    MapIndex(Collection<ClassifiedFile> files) {
        for (ClassifiedFile map : files) {
            add(List.of(map.folder(), map.mapKey()), map);
            if (!map.pictureKey().equals(map.mapKey())) {
                add(List.of(map.folder(), map.pictureKey()), map);
            }
            if (FileNames.frame(map.mapKey()) != null) {
                add(key(MatchKind.FRAME, map.folder(), map.mapKey()), map);
            }
            if (map.isOnlyNumbered()) {
                add(key(MatchKind.NUMBER, map.folder(), map.mapKey()), map);
            }
        }
    }

    private void add(List<Object> key, ClassifiedFile map) {
        maps.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(map);
    }

    /** Equal for two pictures if the same maps fit both in this way. */
    static List<Object> key(MatchKind fit, String folder, String name) {
        FileNames.FrameNumber frame = fit == MatchKind.NAME ? null : FileNames.frame(name);
        return List.of(folder, frame == null ? name : fit == MatchKind.FRAME ? frame : frame.number());
    }

    /** The allowed maps that fit best; perhaps none. A file is never its own map. */
    Match find(ClassifiedFile picture, Predicate<ClassifiedFile> allowed) {
        for (MatchKind fit : MatchKind.values()) {
            List<ClassifiedFile> found =
                    maps.getOrDefault(key(fit, picture.folder(), picture.pictureKey()), List.of()).stream()
                            .filter(map -> !map.id().equals(picture.id()) && allowed.test(map))
                            .toList();
            if (!found.isEmpty()) {
                return new Match(fit, found);
            }
        }
        return new Match(MatchKind.NAME, List.of());
    }
}
