package dev.lensfx.internal.job;

import dev.lensfx.depth.Focus;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.access.FocusAccess;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Preview;
import dev.lensfx.internal.batch.Setup;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.edit.DepthViews;
import dev.lensfx.internal.depth.edit.Stroke;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.job.verbs.CocVerb;
import dev.lensfx.internal.job.verbs.DepthChoices;
import dev.lensfx.internal.job.verbs.FileChoices;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.pairing.Pairing;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Failure;
import dev.lensfx.internal.text.Message;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One photo, kept open while its job changes: for previews, and in the end for the full picture. What has been decoded,
 * estimated and repaired is kept. One thread at a time may use it.
 */
public final class Draft {
    private static final int BINS = 96;
    private static final int PREVIEW_QUALITY = 93;

    /** What is asked for. */
    public enum View {
        /** These three are no larger than the screen. */
        RESULT,
        ORIGINAL,
        ZONES,
        /** The result and the original in full size, without loss. */
        PIXELS,
        ORIGINAL_PIXELS,
        /** The finished file. */
        FILE,
        /** The depth map's file, with the brush's strokes. */
        MAP;

        public boolean isFullSize() {
            return compareTo(PIXELS) >= 0;
        }
    }

    /**
     * The map's range, in equal parts from near to far.
     *
     * @param values at the parts' ends, in the units of the focus
     * @param from where the sharp range starts, from 0 to 1
     */
    public record Range(List<Integer> counts, List<Double> values, boolean metres, double from, double to) {}

    /**
     * A view as a file's bytes.
     *
     * @param job with which the command line makes the same picture, from a corrected map if there are strokes
     * @param name for the file
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    public record Made(
            byte[] bytes,
            String name,
            JobSpec job,
            int width,
            int height,
            Map<String, String> notes,
            List<Message> warnings,
            @Nullable Range range) {}

    private final Path photo;
    private final Downloads downloads;
    private final Pair pair;
    private @Nullable ReadRules rules;
    private @Nullable Sources sources;
    private @Nullable Correction correction;
    private Preview preview = new Preview(1, 1);

    /** Finds the photo's maps as {@code lensfx dof} does with this job, and reads nothing yet. */
    public Draft(Path photo, JobSpec job, Downloads downloads) {
        if (Files.isDirectory(photo)) {
            throw new IllegalArgumentException(photo + " is a folder, and the studio takes one photo");
        }
        this.photo = photo;
        this.downloads = downloads;
        // The name of an output that is never written.
        Setup setup = Setup.single(photo, photo.toAbsolutePath().resolveSibling(".lensfx-draft.tif"));
        this.pair =
                new JobRun(job.without(FileChoices.FORMAT), setup, true).pairs().get(0);
        Message problem = pair.problem();
        if (problem != null) {
            throw new Failure(Message.of(photo, ": ", problem));
        }
    }

    /** {@code width} and {@code height} are the screen's. */
    public Made make(
            View view,
            JobSpec job,
            List<Stroke> strokes,
            int width,
            int height,
            Devices devices,
            DoubleConsumer progress) {
        Sources own = sourcesFor(job);
        JobSpec used = job;
        Correction corrected = strokes.isEmpty() && view != View.MAP ? null : correctionOf(job, own);
        if (corrected != null) {
            own = corrected.sourcesWith(strokes);
            used = corrected.jobFor(job);
        }
        preview = preview.hasSize(width, height) ? preview : new Preview(width, height);
        Take take = new Take(own, 0, 1).telling(progress);
        if (!view.isFullSize()) {
            take.reducedFor(preview);
        }
        String name = corrected != null && view == View.MAP ? corrected.name() : outputName(job);
        byte[] bytes = corrected != null && view == View.MAP
                ? Images.encode(corrected.valuesWith(strokes), "tif", WriteOptions.DEFAULT)
                : render(view, used, take, devices, name);
        if (own.isEstimated() && !used.values().has(DepthChoices.DEPTH)) {
            // Wherever the command is run, a map that lies beside the photo must not take its place.
            used = used.with(DepthChoices.DEPTH, DepthChoices.ESTIMATE);
        }
        return new Made(
                bytes,
                name,
                used.without(FileChoices.FORMAT),
                own.picture().width(),
                own.picture().height(),
                take.notes(),
                take.warnings(),
                rangeOf(preview.takeFocus()));
    }

    /** As {@code lensfx dof} would name it in a folder, and marked so that it does not replace the photo. */
    public String outputName(JobSpec job) {
        return Pairing.outputName(pair.picture(), job.format()).replaceFirst("(\\.[^.]*)$", "-dof$1");
    }

    private byte[] render(View view, JobSpec job, Take take, Devices devices, String name) {
        if (view == View.FILE) {
            Format format = Format.toWrite(Path.of(name));
            Image result = job.work(downloads).render(take, new Work.Means(devices, () -> take, format, job.type()));
            return Images.encode(result, Format.extensionOf(name), job.writing());
        }
        // On an HDR screen a preview is then as bright as the saved JPEG.
        boolean mapped = view == View.RESULT && Format.toWrite(Path.of(name)) == Format.JPEG;
        Work.Means means = new Work.Means(devices, () -> take, mapped ? Format.JPEG : Format.PNG, SampleType.UINT8);
        Values values = job.values().without(FileChoices.BITS);
        Image shown;
        if (view == View.RESULT || view == View.PIXELS) {
            shown = Verb.DOF.rules().work(values, downloads).render(take, means);
        } else {
            // The depth is read first in any case, as that decides which of a portrait's pictures is the original.
            Take small = view == View.ORIGINAL_PIXELS ? new Take(take.sources(), 0, 1).reducedFor(preview) : take;
            Image zones = Verb.COC
                    .rules()
                    .work(values.with(CocVerb.PREVIEW, true), downloads)
                    .render(small, means);
            shown = view == View.ZONES ? zones : take.picture();
        }
        String format = view.isFullSize() || shown.hasAlpha() ? "png" : "jpg";
        return Images.encode(
                shown, format, WriteOptions.DEFAULT.quality(PREVIEW_QUALITY).strip());
    }

    private Sources sourcesFor(JobSpec job) {
        if (sources == null || !job.reading().equals(rules)) {
            rules = job.reading();
            sources = Take.of(pair, entry -> Path.of(entry.location()), 0, 1, rules)
                    .sources();
            correction = null;
        }
        return sources;
    }

    private Correction correctionOf(JobSpec job, Sources plain) {
        if (!job.needsDepth()) {
            throw new IllegalArgumentException("there is no depth map here to paint or to save");
        }
        Disparity map = DepthAccess.DOOR
                .open()
                .disparityOf(DepthChoices.of(job.values(), downloads).of(new Take(plain, 0, 1)));
        if (correction == null || !correction.isOf(map)) {
            correction = new Correction(plain, map, mapName());
        }
        return correction;
    }

    /** The copied command names this file, so it has nothing that a browser would replace on saving it. */
    private String mapName() {
        return String.valueOf(photo.getFileName())
                .replaceFirst("(\\.[^.]*)?$", "_depth.tif")
                .replaceAll("^[.\\s]|[\\p{Cc}\\p{Cf}<>:\"\\\\|?*~]", "_");
    }

    private static @Nullable Range rangeOf(@Nullable Focus focus) {
        if (focus == null) {
            return null;
        }
        Disparity map = FocusAccess.DOOR.open().mapOf(focus);
        Span kept = FocusAccess.DOOR.open().keptBy(focus);
        return new Range(
                Arrays.stream(DepthViews.histogram(map, BINS)).boxed().toList(),
                IntStream.rangeClosed(0, BINS)
                        .mapToObj(end -> DepthViews.valueAt(map, (double) end / BINS))
                        .toList(),
                map.reading().isMetric(),
                DepthViews.placeOf(map, kept.near()),
                DepthViews.placeOf(map, kept.far()));
    }
}
