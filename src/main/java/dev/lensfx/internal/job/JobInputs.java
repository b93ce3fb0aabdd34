package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.MapLocations;
import dev.lensfx.internal.batch.OutputNaming;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import dev.lensfx.internal.system.UsageException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds and opens the files that a job reads. */
public final class JobInputs {

    private final JobSpec job;
    private final @Nullable InputSpec only;
    private final @Nullable FileSource onlySource;

    /** {@code only} is the picture, if the user has named just one. Its own depth then wins over a map beside it. */
    public JobInputs(JobSpec job, @Nullable InputSpec only) {
        this.job = job;
        this.only = only;
        this.onlySource = only == null || only.isPattern() ? null : new FileSource(only.path(), job.reading());
    }

    /** Where the job's maps are looked for. */
    MapLocations mapLocations() {
        String maps = job.maps();
        String mattes = job.mattes();
        String focusMasks = job.focusMasks();
        MapLocations locations = MapLocations.NONE;
        if (maps != null) {
            locations = MapLocations.of(InputSpec.of(maps), job.mapKind());
        } else if (job.needsDepth() && (only == null || lacksOwnDepth())) {
            locations = MapLocations.BESIDE_OR_INSIDE;
        }
        if (mattes != null) {
            locations = locations.withMattes(InputSpec.of(mattes));
        }
        return focusMasks == null ? locations : locations.withFocusMasks(InputSpec.of(focusMasks));
    }

    private boolean lacksOwnDepth() {
        try {
            return onlySource != null && onlySource.embeddedDepth() == null;
        } catch (LensFxException reportedWhenLoaded) {
            return false;
        }
    }

    /** The only picture is not searched for its depth a second time. */
    public FileSource open(FileEntry entry) {
        Path file = Path.of(entry.location());
        return onlySource != null && onlySource.file().equals(file) ? onlySource : new FileSource(file, job.reading());
    }

    /** The only picture with its maps, paired as the command line pairs them. */
    public InputSet find() {
        InputSpec spec = Objects.requireNonNull(only);
        Path picture = spec.path();
        List<InputSet> found = findAll(spec);
        if (found.size() > 1) {
            throw new IllegalArgumentException(picture + " names several pictures, and one is needed");
        }
        InputSet files = checked(found.get(0));
        checkApart(
                BloomVerb.STAGES,
                job.values().find(BloomVerb.STAGES),
                files.inputs().stream().map(FileEntry::location));
        return files;
    }

    /** At least one. */
    List<InputSet> findAll(InputSpec spec) {
        MapLocations locations = mapLocations();
        // A pattern's path is its folder, which must be entered.
        Path skipped = spec.isPattern() ? spec.path().resolve(".lensfx") : spec.path();
        List<InputSet> found = locations
                .finder(OutputNaming.LIKE_INPUTS, skipped)
                .find(
                        LocalFiles.list(spec, skipped, file -> {}),
                        locations.listMaps(skipped),
                        unwritten -> Stream.empty());
        if (found.isEmpty()) {
            throw new LensFxException("no pictures in " + spec);
        }
        return found;
    }

    /** Throws if its pairing has failed. */
    static InputSet checked(InputSet files) {
        Message problem = files.problem();
        if (problem != null) {
            throw new ProcessingException(Message.of(files.picture().location(), ": ", problem));
        }
        return files;
    }

    /** Fails if the file that a setting names is also one of {@code others}. */
    static void checkApart(Setting<?> setting, @Nullable String file, Stream<String> others) {
        if (file != null && others.map(LocalFiles::canonical).anyMatch(LocalFiles.canonical(file)::equals)) {
            throw UsageException.of(setting, " ", file, " is also an input or the output");
        }
    }
}
