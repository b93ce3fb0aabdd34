package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.MapSource;
import dev.lensfx.internal.batch.MemorySource;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.AtomicFile;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.UsageException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One picture to render into memory, and those of its maps that are in memory too. The job's options name the rest.
 *
 * @param image the picture, unless {@code file} holds it
 * @param maps by the name of the option that each stands for
 * @param sequence the video whose next frame this is, if any
 */
public record InMemoryInput(
        @Nullable Image image,
        @Nullable Path file,
        Map<String, Image> maps,
        @Nullable SequenceState sequence) {
    /** The options that take a picture in memory in place of a file. */
    public static final List<Setting<String>> MAP_OPTIONS =
            List.of(DepthOptions.DEPTH, MaskOptions.MASK, DepthOptions.MATTE, CocOptions.FOCUS_MASK);

    /** The value of an option whose map is in memory. The verb checks its options as if a file had been named. */
    private static final String IN_MEMORY = "(in memory)";

    /** What messages call a map. It has no word that hints at a kind of depth, as a file's name can. */
    private static final String MAP_NAME = "the given map";

    public static InMemoryInput of(Image image) {
        return new InMemoryInput(Objects.requireNonNull(image, "image"), null, Map.of(), null);
    }

    public static InMemoryInput of(Path file) {
        return new InMemoryInput(null, Objects.requireNonNull(file, "file"), Map.of(), null);
    }

    /** {@code option} may have its leading dashes. */
    public InMemoryInput with(String option, Image map) {
        String name = JobSpec.nameOf(option);
        if (MAP_OPTIONS.stream().noneMatch(setting -> setting.name().equals(name))) {
            throw UsageException.of(Message.option(name, name), " does not take a picture in memory");
        }
        Map<String, Image> more = new HashMap<>(maps);
        more.put(name, map);
        return new InMemoryInput(image, file, Map.copyOf(more), sequence);
    }

    public InMemoryInput nextIn(SequenceState video) {
        return new InMemoryInput(image, file, maps, video);
    }

    public Result render(JobRequest request, DevicePool devices) {
        return render(request, devices, RenderTarget.IN_MEMORY, read -> {});
    }

    /** {@code checkFiles} gets the locations of the picture's and the maps' files, before they are loaded. */
    private Result render(
            JobRequest request, DevicePool devices, ImageFormat format, Consumer<Stream<String>> checkFiles) {
        JobSpec job = request.spec().without(FileOptions.FORMAT);
        for (Setting<String> option : MAP_OPTIONS) {
            job = isInMemory(option) ? job.with(option, IN_MEMORY) : job;
        }
        if (sequence == null) {
            job.checkWithoutClip();
        }
        RenderTarget target = new RenderTarget(devices, format, job.type());
        return request.with(job).run(true, pipeline -> {
            Sources sources = open(request.spec(), checkFiles);
            return sequence == null
                    ? pipeline.loadAndRender(sources, Frame.ALONE, target)
                    : sequence.next(pipeline, sources, target);
        });
    }

    /** Renders into a file, which must be none of those that are read. */
    public Remarks write(JobRequest request, DevicePool devices, Path output) {
        JobSpec job = request.spec();
        job.checkOutputFile(output);
        Result result = render(request, devices, ImageFormat.toWrite(output), paired -> {
            Stream<String> named = Stream.concat(MAP_OPTIONS.stream(), job.sideFiles().stream())
                    .filter(job.values()::has)
                    .map(job.values()::get);
            LocalFiles.checkNotReplaced(output, Stream.concat(named, paired));
        });
        AtomicFile.replace(output, result.save(output.toString(), job.writing()));
        return result.remarks();
    }

    private boolean isInMemory(Setting<String> option) {
        return maps.containsKey(option.name());
    }

    private Sources open(JobSpec job, Consumer<Stream<String>> checkFiles) {
        ReadSettings settings = job.reading();
        Sources own;
        if (file == null) {
            checkFiles.accept(Stream.empty());
            Function<@Nullable String, @Nullable MapSource> named =
                    location -> location == null ? null : new FileSource(Path.of(location), settings);
            own = new Sources(
                    MemorySource.of(Objects.requireNonNull(image), "the picture", settings),
                    named.apply(job.maps()),
                    named.apply(job.mattes()),
                    named.apply(job.focusMasks()));
        } else {
            JobInputs inputs = new JobInputs(withoutMapsInMemory(job, file), InputSpec.of(file));
            InputSet files = inputs.find();
            checkFiles.accept(files.locations());
            own = inputs.sources(files);
        }
        return new Sources(
                own.picture(),
                inMemoryOr(mapOption(), own.map(), settings),
                inMemoryOr(DepthOptions.MATTE, own.matte(), settings),
                inMemoryOr(CocOptions.FOCUS_MASK, own.focusMask(), settings));
    }

    /** A job has a depth map or a mask, never both. */
    private Setting<String> mapOption() {
        return isInMemory(MaskOptions.MASK) ? MaskOptions.MASK : DepthOptions.DEPTH;
    }

    private JobSpec withoutMapsInMemory(JobSpec job, Path picture) {
        JobSpec rest = job;
        for (Setting<String> option : MAP_OPTIONS) {
            rest = isInMemory(option) ? rest.without(option) : rest;
        }
        // Naming a map ends the search beside the picture, which could fail. Any file will do, as it is never read.
        return isInMemory(mapOption()) ? rest.with(mapOption(), picture.toString()) : rest;
    }

    private @Nullable MapSource inMemoryOr(Setting<String> option, @Nullable MapSource other, ReadSettings settings) {
        Image map = maps.get(option.name());
        return map == null ? other : MemorySource.of(map, MAP_NAME, settings);
    }
}
