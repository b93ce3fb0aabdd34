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
    enum Fit {
        NAME,
        /** The same series and number, however that is padded. */
        FRAME,
        /** The same number, in a map that names no series. */
        NUMBER
    }

    record Match(Fit fit, List<Listed> maps) {}

    private final Map<List<Object>, List<Listed>> maps = new HashMap<>();

    MapIndex(Collection<Listed> files) {
        for (Listed map : files) {
            add(List.of(map.folder(), map.mapKey()), map);
            if (!map.pictureKey().equals(map.mapKey())) {
                add(List.of(map.folder(), map.pictureKey()), map);
            }
            if (Names.frame(map.mapKey()) != null) {
                add(key(Fit.FRAME, map.folder(), map.mapKey()), map);
            }
            if (map.isOnlyNumbered()) {
                add(key(Fit.NUMBER, map.folder(), map.mapKey()), map);
            }
        }
    }

    private void add(List<Object> key, Listed map) {
        maps.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(map);
    }

    /** Equal for two pictures if the same maps fit both in this way. */
    static List<Object> key(Fit fit, String folder, String name) {
        Names.Frame frame = fit == Fit.NAME ? null : Names.frame(name);
        return List.of(folder, frame == null ? name : fit == Fit.FRAME ? frame : frame.number());
    }

    /** The allowed maps that fit best; perhaps none. A file is never its own map. */
    Match find(Listed picture, Predicate<Listed> allowed) {
        for (Fit fit : Fit.values()) {
            List<Listed> found = maps.getOrDefault(key(fit, picture.folder(), picture.pictureKey()), List.of()).stream()
                    .filter(map -> !map.id().equals(picture.id()) && allowed.test(map))
                    .toList();
            if (!found.isEmpty()) {
                return new Match(fit, found);
            }
        }
        return new Match(Fit.NAME, List.of());
    }
}
