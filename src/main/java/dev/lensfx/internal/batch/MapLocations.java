package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where on this machine the pictures' maps, alpha mattes and focus masks are looked for. */
public record MapLocations(
        MapMode mode,
        MapKind kind,
        @Nullable InputSpec maps,
        @Nullable InputSpec mattes,
        @Nullable InputSpec focusMasks)
        implements MapFinder.Folders {
    public static final MapLocations NONE = new MapLocations(MapMode.NONE, MapKind.ANY, null, null, null);

    /** Each picture's depth map lies beside it, or else inside it. */
    public static final MapLocations BESIDE_OR_INSIDE =
            new MapLocations(MapMode.BESIDE_OR_INSIDE, MapKind.DEPTH, null, null, null);

    /** A folder or a pattern in which each picture's map is found by its name, or one file for all. */
    public static MapLocations of(InputSpec maps, MapKind kind) {
        return new MapLocations(modeOf(maps), kind, maps, null, null);
    }

    public MapLocations withMattes(InputSpec folderOrFile) {
        return new MapLocations(mode, kind, maps, folderOrFile, focusMasks);
    }

    public MapLocations withFocusMasks(InputSpec folderOrFile) {
        return new MapLocations(mode, kind, maps, mattes, folderOrFile);
    }

    private static MapMode modeOf(InputSpec maps) {
        return maps.isSeveral() ? MapMode.EACH : MapMode.SHARED;
    }

    /** Files below {@code skipped}, the output folder, are not listed. */
    public MapFinder finder(OutputNaming naming, Path skipped) {
        return new MapFinder(this, mode, kind, naming, namedMaps(mattes, skipped), namedMaps(focusMasks, skipped));
    }

    private static MapFinder.NamedMaps namedMaps(@Nullable InputSpec spec, Path skipped) {
        return spec == null ? MapFinder.NamedMaps.NONE : new MapFinder.NamedMaps(modeOf(spec), list(spec, skipped));
    }

    public List<FileEntry> listMaps(Path skipped) {
        return list(maps, skipped);
    }

    private static List<FileEntry> list(@Nullable InputSpec spec, Path skipped) {
        if (spec != null && !spec.isPattern() && !Files.exists(spec.path())) {
            throw new LensFxException("cannot read " + spec + ": no such file or folder");
        }
        return spec == null ? List.of() : LocalFiles.list(spec, skipped, file -> {});
    }

    @Override
    public String canonical(String location) {
        return LocalFiles.canonical(location);
    }

    @Override
    public List<FileEntry> filesIn(String folder) {
        return LocalFiles.filesIn(Path.of(folder));
    }
}
