package dev.lensfx.internal.batch;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** An index of maps by name, so that pairing takes linear time. */
final class MapIndex {
    /** How a map's name matches a picture's, from the best match to the worst. */
    enum MatchKind {
        /** The same name, apart from the marker and the extension. */
        NAME,
        /** The same series and number, however that is padded. */
        FRAME,
        /** The same number, in a map that names no series. */
        NUMBER
    }

    record Match(MatchKind kind, List<ClassifiedFile> maps) {}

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

    /** The key under which the maps that match a name in this way are stored. */
    static List<Object> key(MatchKind kind, String folder, String name) {
        FileNames.FrameNumber frame = kind == MatchKind.NAME ? null : FileNames.frame(name);
        return List.of(folder, frame == null ? name : kind == MatchKind.FRAME ? frame : frame.number());
    }

    /** The allowed maps with the best kind of match; perhaps none. A file is never its own map. */
    Match find(ClassifiedFile picture, Predicate<ClassifiedFile> allowed) {
        for (MatchKind kind : MatchKind.values()) {
            List<ClassifiedFile> found =
                    maps.getOrDefault(key(kind, picture.folder(), picture.pictureKey()), List.of()).stream()
                            .filter(map -> !map.id().equals(picture.id()) && allowed.test(map))
                            .toList();
            if (!found.isEmpty()) {
                return new Match(kind, found);
            }
        }
        return new Match(MatchKind.NAME, List.of());
    }
}
