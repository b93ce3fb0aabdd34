package dev.lensfx.studio;

import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.MapKind;
import dev.lensfx.internal.batch.MapMode;
import dev.lensfx.internal.batch.OutputNaming;
import dev.lensfx.internal.batch.Pairing;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Sorts the files of one drop into photos, each with its maps. Names are matched as in a batch. */
final class DropPairing {
    /** {@code folder} is the dropped folder that held it, or empty. */
    record DroppedFile(String id, String folder, String name, FileRoleGuess guess) {
        FileEntry entry() {
            return new FileEntry(id + "/" + name, name, id);
        }
    }

    private final List<DroppedFile> maps = new ArrayList<>();

    /** Each paired map's photo, by their ids. */
    private final Map<String, String> owners = new LinkedHashMap<>();

    private final Set<List<Object>> taken = new HashSet<>();

    /**
     * @param waiting maps from earlier drops that have found no photo
     * @param open the photos that are open, the one that is shown first
     */
    DropPairing(List<DroppedFile> dropped, List<DroppedFile> waiting, List<DroppedFile> open) {
        boolean hasPhoto = dropped.stream().anyMatch(file -> file.guess().besidePhoto() == FileRole.PHOTO);
        List<DroppedFile> photos = new ArrayList<>();
        // A grey picture whose name says nothing is a map only beside a photo in colour.
        for (DroppedFile file : dropped) {
            FileRole role = hasPhoto ? file.guess().besidePhoto() : file.guess().role();
            if (role != FileRole.SHAPE) {
                (role == FileRole.PHOTO ? photos : maps).add(file);
            }
        }
        Map<String, List<DroppedFile>> folders = photos.stream().collect(Collectors.groupingBy(DroppedFile::folder));
        folders.forEach((folder, own) -> byName(own, map -> map.folder().equals(folder)));
        byName(photos, map -> true);
        open.forEach(photo -> byName(List.of(photo), map -> map.guess().role() != FileRole.PHOTO));
        folders.forEach((folder, own) -> toOnlyPhoto(own, map -> map.folder().equals(folder)));
        maps.addAll(waiting);
        byName(photos, map -> true);
        toOnlyPhoto(photos, map -> true);
    }

    private void byName(List<DroppedFile> photos, Predicate<DroppedFile> mayFit) {
        forEachRole(mayFit, (role, free) -> {
            MapKind kind = role == FileRole.DEPTH
                    ? MapKind.DEPTH
                    : role == FileRole.FOCUS_MASK ? MapKind.FOCUS_MASK : MapKind.MASK;
            for (InputSet found : Pairing.of(
                    entries(photos), MapMode.EACH, kind, entries(free), OutputNaming.LIKE_INPUTS, folder -> folder)) {
                FileEntry map = found.map();
                if (map != null) {
                    join(map.stamp(), role, found.picture().stamp());
                }
            }
        });
    }

    /** One photo takes the one map of a role, whatever they are called. */
    private void toOnlyPhoto(List<DroppedFile> photos, Predicate<DroppedFile> mayFit) {
        forEachRole(mayFit, (role, free) -> {
            if (photos.size() == 1 && free.size() == 1) {
                join(free.get(0).id(), role, photos.get(0).id());
            }
        });
    }

    private void forEachRole(Predicate<DroppedFile> mayFit, BiConsumer<FileRole, List<DroppedFile>> pair) {
        maps.stream()
                .filter(map -> !owners.containsKey(map.id()))
                .filter(mayFit)
                .collect(Collectors.groupingBy(map -> map.guess().besidePhoto()))
                .forEach(pair);
    }

    private void join(String map, FileRole role, String photo) {
        if (!owners.containsKey(map) && taken.add(List.of(photo, role))) {
            owners.put(map, photo);
        }
    }

    private static List<FileEntry> entries(List<DroppedFile> files) {
        return files.stream().map(DroppedFile::entry).toList();
    }

    /** The photo that a map belongs to; empty for any other file. */
    String ownerOf(DroppedFile file) {
        return owners.getOrDefault(file.id(), "");
    }

    FileRole roleOf(DroppedFile file) {
        return owners.containsKey(file.id())
                ? file.guess().besidePhoto()
                : file.guess().role();
    }
}
