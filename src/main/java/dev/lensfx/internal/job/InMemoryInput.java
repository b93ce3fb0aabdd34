package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.DepthReader;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.files.MalformedFileException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.verbs.CocOptions;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.FileOptions;
import dev.lensfx.internal.job.verbs.MaskOptions;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.FileSource;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageSource;
import dev.lensfx.internal.render.MapSource;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.UsageException;
import dev.lensfx.io.Images;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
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

    /** The finished picture, and what was decided on the way. */
    public record RenderedPicture(Image image, Map<String, String> notes, List<Message> warnings) {}

    private record MemorySource(Image map, ReadSettings settings) implements MapSource {
        @Override
        public StoredDepth depth(Supplier<Image> picture) {
            return MalformedFileException.naming(MAP_NAME, () -> DepthReader.read(map, MAP_NAME, settings, picture));
        }

        @Override
        public Image mask(Image picture) {
            return DepthReader.turnedLike(picture, map, settings);
        }
    }

    public static InMemoryInput of(Image image) {
        return new InMemoryInput(Objects.requireNonNull(image, "image"), null, Map.of(), null);
    }

    public static InMemoryInput of(Path file) {
        return new InMemoryInput(null, Objects.requireNonNull(file, "file"), Map.of(), null);
    }

    /** {@code option} may have its leading dashes. */
    public InMemoryInput with(String option, Image map) {
        String name = JobParser.nameOf(option);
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

    /** {@code format} is that of the file for which the result is meant; null if it stays in memory. */
    public RenderedPicture render(JobRequest request, DevicePool devices, @Nullable ImageFormat format) {
        JobSpec job = request.spec().without(FileOptions.FORMAT);
        for (Setting<String> option : MAP_OPTIONS) {
            job = isInMemory(option) ? job.with(option, IN_MEMORY) : job;
        }
        RenderTarget target = format == null
                ? RenderTarget.inMemory(devices, job.type())
                : new RenderTarget(devices, format, job.type());
        return request.with(job).runOnePicture(operation -> {
            RenderInput input = open(request.spec());
            Function<RenderContext, RenderedPicture> render = context -> new RenderedPicture(
                    format == null ? operation.render(context, target) : operation.renderForFile(context, target),
                    context.notes(),
                    context.warnings());
            return sequence == null ? render.apply(new RenderContext(input)) : sequence.next(input, render);
        });
    }

    /** Renders into a file, which must be none of those that are read. */
    public RenderedPicture write(JobRequest request, DevicePool devices, Path output) {
        JobSpec job = request.spec();
        job.checkOutputFile(output);
        List<String> read = new ArrayList<>();
        Stream.concat(MAP_OPTIONS.stream(), job.sideFiles().stream())
                .filter(job.values()::has)
                .forEach(option -> read.add(job.values().get(option)));
        if (file != null) {
            pair(job, file).inputs().forEach(entry -> read.add(entry.location()));
        }
        if (read.stream().map(LocalFiles::canonical).anyMatch(LocalFiles.canonical(output.toString())::equals)) {
            throw new IllegalArgumentException("the output " + output + " would replace an input");
        }
        RenderedPicture result = render(request, devices, ImageFormat.toWrite(output));
        Images.write(result.image(), output, job.writing());
        return result;
    }

    private boolean isInMemory(Setting<String> option) {
        return maps.containsKey(option.name());
    }

    private RenderInput open(JobSpec job) {
        ReadSettings settings = job.reading();
        InputSet files = file == null ? null : pair(job, file);
        RenderInput input = new RenderInput(
                        files == null
                                ? ImageSource.of("the picture", Objects.requireNonNull(image))
                                : new FileSource(Path.of(files.picture().location()), settings),
                        source(mapOption(), files == null ? job.maps() : locationOf(files.map()), settings),
                        source(DepthOptions.MATTE, files == null ? job.mattes() : locationOf(files.matte()), settings))
                .fromOriginal(job.usesOriginal());
        MapSource focusMask = source(
                CocOptions.FOCUS_MASK, files == null ? job.focusMasks() : locationOf(files.focusMask()), settings);
        return focusMask == null ? input : input.withFocusMask(focusMask);
    }

    /** A job has a depth map or a mask, never both. */
    private Setting<String> mapOption() {
        return isInMemory(MaskOptions.MASK) ? MaskOptions.MASK : DepthOptions.DEPTH;
    }

    /** Finds the files of the maps that are not in memory, beside the picture or in folders, by the picture's name. */
    private InputSet pair(JobSpec job, Path picture) {
        JobSpec rest = job;
        for (Setting<String> option : MAP_OPTIONS) {
            rest = isInMemory(option) ? rest.without(option) : rest;
        }
        // Naming a map ends the search beside the picture, which could fail. Any file will do, as it is never read.
        return JobInputs.find(isInMemory(mapOption()) ? rest.with(mapOption(), picture.toString()) : rest, picture);
    }

    /** The option's map from memory, or else from the file, if there is one. */
    private @Nullable MapSource source(Setting<String> option, @Nullable String location, ReadSettings settings) {
        Image map = maps.get(option.name());
        if (map != null) {
            return new MemorySource(map, settings);
        }
        return location == null ? null : new FileSource(Path.of(location), settings);
    }

    private static @Nullable String locationOf(@Nullable FileEntry entry) {
        return entry == null ? null : entry.location();
    }
}
