package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.verbs.BloomVerb;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.InputSpec;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.MapLocations;
import dev.lensfx.internal.pairing.OutputNaming;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.ProcessingException;
import dev.lensfx.internal.text.UsageException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the files that a job reads beside its pictures. */
public final class JobInputs {
    private JobInputs() {}

    /**
     * Where the job's maps are looked for.
     *
     * @param singlePicture the input if there is only one. Its embedded depth then wins over a map that lies beside it
     * @param onEmbedded gets that embedded depth, so that it need not be decoded again
     */
    static MapLocations mapLocations(JobSpec job, @Nullable InputSpec singlePicture, Consumer<StoredDepth> onEmbedded) {
        String maps = job.maps();
        String mattes = job.mattes();
        String focusMasks = job.focusMasks();
        MapLocations locations = MapLocations.NONE;
        if (maps != null) {
            locations = MapLocations.of(InputSpec.of(maps), job.mapKind());
        } else if (job.needsDepth()
                && !(singlePicture != null && hasEmbeddedDepth(singlePicture, job.reading(), onEmbedded))) {
            locations = MapLocations.BESIDE_OR_INSIDE;
        }
        if (mattes != null) {
            locations = locations.withMattes(InputSpec.of(mattes));
        }
        return focusMasks == null ? locations : locations.withFocusMasks(InputSpec.of(focusMasks));
    }

    /** Also true for a picture that cannot be read. The render then reports that failure. */
    private static boolean hasEmbeddedDepth(InputSpec picture, ReadSettings settings, Consumer<StoredDepth> onFound) {
        if (picture.isPattern()) {
            return true;
        }
        try {
            StoredDepth found = DepthFiles.findInside(picture.path(), settings);
            if (found != null) {
                onFound.accept(found);
            }
            return found != null;
        } catch (LensFxException unreadable) {
            return true;
        }
    }

    /** One picture with its maps, paired as the command line pairs them. */
    public static InputSet find(JobSpec job, Path picture) {
        InputSpec spec = InputSpec.of(picture);
        MapLocations locations = mapLocations(job, spec, depth -> {});
        List<InputSet> found = locations
                .finder(OutputNaming.LIKE_INPUTS, picture)
                .find(
                        LocalFiles.list(spec, picture, file -> {}),
                        locations.listMaps(picture),
                        unwritten -> Stream.empty());
        if (found.isEmpty()) {
            throw new LensFxException("no pictures in " + picture);
        }
        if (found.size() > 1) {
            throw new IllegalArgumentException(picture + " names several pictures, and one is needed");
        }
        InputSet files = found.get(0);
        Message problem = files.problem();
        if (problem != null) {
            throw new ProcessingException(Message.of(picture, ": ", problem));
        }
        checkApart(
                BloomVerb.STAGES,
                job.values().find(BloomVerb.STAGES),
                files.inputs().stream().map(FileEntry::location));
        return files;
    }

    /** Fails if the file that a setting names is also one of {@code others}. */
    static void checkApart(Setting<?> setting, @Nullable String file, Stream<String> others) {
        if (file != null && others.map(LocalFiles::canonical).anyMatch(LocalFiles.canonical(file)::equals)) {
            throw UsageException.of(setting, " ", file, " is also an input or the output");
        }
    }
}
