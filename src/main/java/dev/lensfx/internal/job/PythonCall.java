package dev.lensfx.internal.job;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DeviceChoice;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.formats.PictureReader;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Remarks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One call of a Python function. It renders on a thread of its own while Python polls it, because Python handles Ctrl+C
 * only between its own instructions. Java never calls back into Python.
 */
public final class PythonCall {

    private static final Pattern OPTION_NAME = Pattern.compile("Option\\.([A-Z]+(_[A-Z]+)*)");

    /** Tells Python that the call has ended. */
    private static final double END = -1;

    private final BlockingQueue<Double> events = new LinkedBlockingQueue<>();
    private final Map<String, String> options = new LinkedHashMap<>();
    private final AtomicReference<@Nullable String> notice = new AtomicReference<>();
    private final String verb;
    private final Semaphore mayContinue = new Semaphore(0);
    private volatile boolean cancelled;
    private boolean reportIsOpen;
    private InMemoryInput input;
    private @Nullable BackgroundTask<JobOutput> task;

    /**
     * Either {@code image} or {@code file} is null.
     *
     * @param exif what a file would keep of the EXIF data, in base64; empty for none
     */
    public record JobOutput(
            @Nullable Image image, @Nullable String file, String exif, String notes, List<String> warnings) {}

    public PythonCall(String verb, Image photo) {
        this.verb = verb;
        this.input = InMemoryInput.of(photo);
    }

    /** For a Pillow image, whose pixels lie as its file stored them. */
    public PythonCall(String verb, Image stored, byte @Nullable [] profile, byte @Nullable [] exif) {
        this(verb, PictureReader.read(stored, profile, exif));
    }

    public PythonCall(String verb, String photoFile) {
        this.verb = verb;
        this.input = InMemoryInput.of(Path.of(photoFile));
    }

    public void setOption(String name, String text) {
        options.put(name, text);
    }

    public void setMap(String name, Image map) {
        input = input.with(name, map);
    }

    public void setSequence(SequenceState sequence) {
        input = input.nextIn(sequence);
    }

    /** Without {@code output}, the result stays in memory. The other two are as on the command line. */
    public void start(@Nullable String output, @Nullable String device, @Nullable String kernels) {
        JobSpec spec = JobSpec.of(verb);
        for (Map.Entry<String, String> option : options.entrySet()) {
            spec = spec.withText(option.getKey(), option.getValue());
        }
        JobRequest job = new JobRequest(spec, notice::set, this::report, () -> cancelled);
        KernelSet set = kernels == null
                ? null
                : Setting.choice("kernels", KernelSet.values(), "").parse(kernels);
        task = BackgroundTask.start("lensfx-python", () -> {
            try {
                return run(job, output == null ? null : Path.of(output), new DeviceChoice(device, set));
            } finally {
                events.add(END);
            }
        });
    }

    /** Waits until Python has dealt with the report, so that a listener which raises stops the very next tile. */
    private void report(double share) {
        if (!cancelled) {
            events.add(share);
            mayContinue.acquireUninterruptibly();
        }
    }

    /**
     * The next report of progress, from 0 to 1; negative at the end; NaN if there was none in that time. After a
     * report, the render waits for the next poll.
     */
    public double poll(long milliseconds) throws InterruptedException {
        if (reportIsOpen) {
            mayContinue.release();
        }
        Double share = events.poll(milliseconds, TimeUnit.MILLISECONDS);
        reportIsOpen = share != null;
        return share == null ? Double.NaN : share;
    }

    /** What the user should hear while waiting, such as that the model is being downloaded; null if nothing is new. */
    public @Nullable String takeNotice() {
        return notice.getAndSet(null);
    }

    public boolean isRunning() {
        return task != null && !task.isDone();
    }

    public void cancel() {
        cancelled = true;
        mayContinue.release();
    }

    /** Waits for the end, and throws if the call has failed. */
    public JobOutput result() {
        return Objects.requireNonNull(task).await();
    }

    /** An exception's message, with the options named as Python's keywords. */
    public static String messageOf(Throwable failure) {
        return inPython(Message.from(failure));
    }

    private static String inPython(Message message) {
        // A file's name that looks like an option is the same in every wording, and stays as it is.
        return OPTION_NAME
                .matcher(message.job())
                .replaceAll(name -> message.commandLine().contains(name.group())
                        ? name.group()
                        : name.group(1).toLowerCase(Locale.ROOT));
    }

    private JobOutput run(JobRequest job, @Nullable Path output, DeviceChoice choice) {
        DevicePool devices =
                job.spec().usesDevice() ? DeviceWarmup.shared(choice, notice::set) : DevicePool.of(List.of());
        Path file = input.file();
        if (output != null && file != null && input.maps().isEmpty() && input.sequence() == null) {
            if (Files.isDirectory(file)) {
                throw new IllegalArgumentException(
                        file + " is a folder; loop over its files, or use the lensfx command");
            }
            JobRunner.WrittenFile written = JobRunner.oneFile(job, file, output, devices);
            return outputOf(null, written.output(), "", written.remarks());
        }
        if (file != null && VideoJob.isVideo(file.toString())) {
            throw new IllegalArgumentException(file + " is a video, which needs output=, and its maps as files");
        }
        if (output != null) {
            return outputOf(null, output, "", input.write(job, devices, output));
        }
        Result result = input.render(job, devices);
        Metadata metadata = result.image().metadata();
        byte[] exif = file != null || job.spec().values().get(FileOptions.STRIP) ? null : metadata.exif();

        if (exif != null) {
            metadata.ancillary()
                    .blocks()
                    .forEach(lost -> result.remarks().warn("the image comes back without its ", lost.name()));
        }
        return outputOf(
                result.image(), null, exif == null ? "" : Base64.getEncoder().encodeToString(exif), result.remarks());
    }

    private static JobOutput outputOf(@Nullable Image image, @Nullable Path file, String exif, Remarks remarks) {
        return new JobOutput(
                image,
                file == null ? null : file.toString(),
                exif,
                remarks.line(),
                remarks.warnings().stream().map(PythonCall::inPython).toList());
    }
}
