package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.BatchStore;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.LocalStore;
import dev.lensfx.internal.batch.MapFinder;
import dev.lensfx.internal.batch.OutputNaming;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import dev.lensfx.internal.system.UsageException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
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

    /**
     * Lists the maps that a job names, on any file system.
     *
     * @param looksBeside whether depth that is needed and not named may lie beside each picture
     */
    public static MapFinder finder(JobSpec job, BatchStore store, OutputNaming naming, BooleanSupplier looksBeside) {
        boolean beside = job.maps() == null && job.needsDepth() && looksBeside.getAsBoolean();
        return new MapFinder(
                store,
                naming,
                job.mapKind(),
                beside ? BatchStore.NamedMaps.BESIDE_OR_INSIDE : store.maps(job.maps()),
                store.maps(job.mattes()),
                store.maps(job.focusMasks()));
    }

    MapFinder finder(LocalStore store, OutputNaming naming) {
        return finder(job, store, naming, () -> only == null || lacksOwnDepth());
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

    Sources sources(InputSet files) {
        return Sources.of(files, this::open);
    }

    /** The only picture with its maps, paired as the command line pairs them. */
    public InputSet find() {
        InputSpec spec = Objects.requireNonNull(only);
        List<InputSet> found = findAll(spec);
        if (found.size() > 1) {
            throw new IllegalArgumentException(spec.path() + " names several pictures, and one is needed");
        }
        InputSet files = checked(found.get(0));
        checkApart(BloomVerb.STAGES, job.values().find(BloomVerb.STAGES), files.locations());
        return files;
    }

    /** At least one. */
    List<InputSet> findAll(InputSpec spec) {
        // Nothing is written, so the output is a place that holds none of the files.
        LocalStore store = new LocalStore(spec.path().resolve(".lensfx"), true);
        List<InputSet> found =
                finder(store, OutputNaming.LIKE_INPUTS).find(LocalFiles.list(spec, store.output(), file -> {}));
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
        if (file != null && LocalFiles.isAmong(file, others)) {
            throw UsageException.of(setting, " ", file, " is also an input or the output");
        }
    }
}
