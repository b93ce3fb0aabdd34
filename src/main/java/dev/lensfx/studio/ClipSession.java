package dev.lensfx.studio;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.Clip;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobRequest;
import dev.lensfx.internal.job.JobRunner;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.SequenceClip;
import dev.lensfx.internal.job.VideoClip;
import dev.lensfx.internal.job.VideoJob;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.Keyframes;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.system.TemporaryFolder;
import dev.lensfx.internal.system.Text;
import dev.lensfx.job.Spot;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** A video or an image sequence in the studio. It shows any one frame as a photo, and saves them all. */
final class ClipSession implements AutoCloseable {
    /** Each frame up to the latest that was shown takes about 150 kB. */
    private static final int MOST_FRAMES = 2000;

    /** The browser holds a download in memory. */
    private static final long MOST_BYTES = 1_000_000_000;

    private final Path input;
    private final Clip clip;
    private final ClipFocus focus;
    private final DownloadListener downloads;
    private final DevicePool devices;
    private @Nullable PreviewSession shown;
    private int shownIndex;
    private boolean playing;

    ClipSession(Path input, JobSpec job, DownloadListener downloads, DevicePool devices) {
        this.input = input;
        this.clip = clipOf(input, job);
        this.focus = new ClipFocus(clip, downloads);
        this.downloads = downloads;
        this.devices = devices;
        if (clip.count() > MOST_FRAMES) {
            throw new IllegalArgumentException(input + " has " + clip.count() + " frames, and the studio takes at most "
                    + MOST_FRAMES + "; cut out one shot, or use lensfx dof");
        }
    }

    static Clip clipOf(Path input, JobSpec job) {
        return VideoJob.isVideo(input.toString()) ? new VideoClip(input, job) : new SequenceClip(input, job);
    }

    private boolean isVideo() {
        return VideoJob.isVideo(input.toString());
    }

    /** The time of each frame. */
    List<Moment> moments() {
        return IntStream.range(0, clip.count()).mapToObj(this::momentOf).toList();
    }

    private Moment momentOf(int index) {
        return Objects.requireNonNull(clip.frame(index).time());
    }

    /** Where the focus lies in the first frame; null if that is not known yet. */
    @Nullable
    NormalizedPoint start() {
        return focus.start();
    }

    /** Lets the next request estimate the depth again, if that has failed. */
    void retryEstimate() {
        Optional.ofNullable(shown).ifPresent(PreviewSession::retryEstimate);
    }

    String outputName() {
        String name = String.valueOf(input.getFileName());
        return isVideo()
                ? name.replaceFirst("(?i)(\\.(mp4|m4v|mov|mkv|webm))$|\\.[^.]*$", "-dof$1")
                        .replaceFirst("-dof$", "-dof.mp4")
                : "dof-" + name.replaceAll("[*?]", "_");
    }

    /** Unless the clip {@code plays}, a key's own frame shows what the key picks. */
    PreviewResult render(PreviewRequest request, int index, boolean plays, DoubleConsumer progress) {
        if (!request.strokes().isEmpty() || index >= clip.count()) {
            throw new IllegalArgumentException("a clip takes no strokes, and this one has " + clip.count() + " frames");
        }
        if (shown == null || index != shownIndex) {
            shown = null;
            Sources sources = clip.sources(index);
            InputSet names = new InputSet(LocalFiles.entry(Path.of("frame.jpg")), null, "", null);
            shown = new PreviewSession(names, reading -> sources, request.job(), downloads, devices, this::timed);
            shownIndex = index;
        }
        playing = plays;
        if (request.view() != PreviewRequest.View.FILE) {
            return shown.render(request, progress);
        }
        PreviewResult code = shown.render(request.withView(PreviewRequest.View.CODE), progress);
        return code.withFile(
                save(code.job(), progress),
                isVideo() ? outputName() : outputName().replaceFirst("[-_.]?(#+|%\\d*d).*", ".zip"));
    }

    private Scene timed(Scene plain, JobSpec job, DoubleConsumer progress) {
        Scene scene = plain.at(clip.frame(shownIndex), null);
        Keyframes<Spot> picks = job.values().keys(new FocusOptions(job.values()).point());
        boolean onKey = picks != null
                && shownIndex > 0
                && picks.indexAt(momentOf(shownIndex)) > picks.indexAt(momentOf(shownIndex - 1));
        boolean alone = !isVideo() && !job.followsFirstFrame();
        return scene.maps().depth() == null || !job.needsDepth() || alone || (onKey && !playing)
                ? scene
                : focus.focused(scene, job, progress);
    }

    /** The video, or a zip of the frames, as the command writes them. */
    private byte[] save(JobSpec job, DoubleConsumer progress) {
        JobRequest request = new JobRequest(job, line -> {}, progress, () -> false);
        try (TemporaryFolder folder = new TemporaryFolder("lensfx-clip")) {
            Path output = folder.path().resolve(outputName());
            if (isVideo()) {
                JobRunner.oneFile(request, input, output, devices);
                checkSize(Files.size(output));
                return Files.readAllBytes(output);
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
                for (BatchResult frame :
                        JobRunner.manyFiles(request, BatchConfig.of(List.of(input), output), devices)) {
                    if (frame.status() == Outcome.Status.FAILED) {
                        throw frame.failure();
                    }
                    zip.putNextEntry(new ZipEntry(new File(frame.output()).getName()));
                    Files.copy(Path.of(frame.output()), zip);
                    checkSize(bytes.size());
                }
            }
            return bytes.toByteArray();
        } catch (IOException failure) {
            throw new LensFxException("cannot use a temporary folder: " + Text.reason(failure), failure);
        }
    }

    private static void checkSize(long bytes) {
        if (bytes > MOST_BYTES) {
            throw new LensFxException("the result is over the studio's limit of 1 GB; use Copy command");
        }
    }

    @Override
    public void close() {
        clip.close();
    }
}
