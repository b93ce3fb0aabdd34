package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.edit.BrushStroke;
import dev.lensfx.internal.depth.edit.DepthPreview;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.input.FileSource;
import dev.lensfx.internal.job.verbs.CocVerb;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.FileOptions;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.pairing.Pairing;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.PreviewScaler;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.setting.SettingValues;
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
public final class PreviewSession {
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
    public record DepthHistogram(List<Integer> counts, List<Double> values, boolean metres, double from, double to) {}

    /**
     * A view as a file's bytes.
     *
     * @param job with which the command line makes the same picture, from a corrected map if there are strokes
     * @param name for the file
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    public record RenderedView(
            byte[] bytes,
            String name,
            JobSpec job,
            int width,
            int height,
            Map<String, String> notes,
            List<Message> warnings,
            @Nullable DepthHistogram range) {}

    private final Path photo;
    private final DownloadListener downloads;
    private final InputSet inputSet;
    private @Nullable ReadSettings rules;
    private @Nullable RenderInput input;
    private @Nullable EditedDepth correction;
    private PreviewScaler preview = new PreviewScaler(1, 1);

    /** Finds the photo's maps as {@code lensfx dof} does with this job, and reads nothing yet. */
    public PreviewSession(Path photo, JobSpec job, DownloadListener downloads) {
        if (Files.isDirectory(photo)) {
            throw new IllegalArgumentException(photo + " is a folder, and the studio takes one photo");
        }
        this.photo = photo;
        this.downloads = downloads;
        this.inputSet = JobInputs.find(job, photo);
    }

    /** {@code width} and {@code height} are the screen's. */
    public RenderedView renderView(
            View view,
            JobSpec job,
            List<BrushStroke> strokes,
            int width,
            int height,
            DevicePool devices,
            DoubleConsumer progress) {
        RenderInput own = sourcesFor(job);
        JobSpec used = job;
        EditedDepth corrected = strokes.isEmpty() && view != View.MAP ? null : correctionOf(job, own);
        if (corrected != null) {
            own = corrected.sourcesWith(strokes);
            used = corrected.jobFor(job);
        }
        preview = preview.hasSize(width, height) ? preview : new PreviewScaler(width, height);
        RenderContext context = new RenderContext(own).withProgress(progress);
        if (!view.isFullSize()) {
            context.reducedFor(preview);
        }
        String name = corrected != null && view == View.MAP ? corrected.name() : outputName(job);
        byte[] bytes = corrected != null && view == View.MAP
                ? Images.encode(corrected.valuesWith(strokes), "tif", WriteOptions.DEFAULT)
                : render(view, used, context, devices, name);
        if (own.isEstimated() && !used.values().has(DepthOptions.DEPTH)) {
            // Wherever the command is run, a map that lies beside the photo must not take its place.
            used = used.with(DepthOptions.DEPTH, DepthOptions.ESTIMATE);
        }
        return new RenderedView(
                bytes,
                name,
                used.without(FileOptions.FORMAT),
                own.picture().width(),
                own.picture().height(),
                context.notes(),
                context.warnings(),
                rangeOf(preview.takeFocus()));
    }

    /** As {@code lensfx dof} would name it in a folder, and marked so that it does not replace the photo. */
    public String outputName(JobSpec job) {
        return Pairing.outputName(inputSet.picture(), job.format()).replaceFirst("(\\.[^.]*)$", "-dof$1");
    }

    private byte[] render(View view, JobSpec job, RenderContext context, DevicePool devices, String name) {
        if (view == View.FILE) {
            ImageFormat format = ImageFormat.toWrite(Path.of(name));
            Image result = job.operation(downloads).render(context, new RenderTarget(devices, format, job.type()));
            return Images.encode(result, ImageFormat.extensionOf(name), job.writing());
        }
        // On an HDR screen a preview is then as bright as the saved JPEG.
        boolean mapped = view == View.RESULT && ImageFormat.toWrite(Path.of(name)) == ImageFormat.JPEG;
        RenderTarget target = new RenderTarget(devices, mapped ? ImageFormat.JPEG : ImageFormat.PNG, SampleType.UINT8);
        SettingValues values = job.values().without(FileOptions.BITS);
        Image shown;
        if (view == View.RESULT || view == View.PIXELS) {
            shown = Verb.DOF.definition().operation(values, downloads).render(context, target);
        } else {
            // The depth is read first in any case, as that decides which of a portrait's pictures is the original.
            RenderContext small =
                    view == View.ORIGINAL_PIXELS ? new RenderContext(context.input()).reducedFor(preview) : context;
            Image zones = Verb.COC
                    .definition()
                    .operation(values.with(CocVerb.PREVIEW, true), downloads)
                    .render(small, target);
            shown = view == View.ZONES ? zones : context.picture();
        }
        String format = view.isFullSize() || shown.hasAlpha() ? "png" : "jpg";
        return Images.encode(
                shown, format, WriteOptions.DEFAULT.quality(PREVIEW_QUALITY).strip());
    }

    private RenderInput sourcesFor(JobSpec job) {
        if (input == null || !job.reading().equals(rules)) {
            rules = job.reading();
            input = FileSource.inputOf(inputSet, rules);
            correction = null;
        }
        return input;
    }

    private EditedDepth correctionOf(JobSpec job, RenderInput plain) {
        if (!job.needsDepth()) {
            throw new IllegalArgumentException("there is no depth map here to paint or to save");
        }
        DisparityMap map = DepthOptions.of(job.values(), downloads)
                .of(new RenderContext(plain))
                .disparity();
        if (correction == null || !correction.isOf(map)) {
            correction = new EditedDepth(plain, map, mapName());
        }
        return correction;
    }

    /** The copied command names this file, so it has nothing that a browser would replace on saving it. */
    private String mapName() {
        return String.valueOf(photo.getFileName())
                .replaceFirst("(\\.[^.]*)?$", "_depth.tif")
                .replaceAll("^[.\\s]|[\\p{Cc}\\p{Cf}<>:\"\\\\|?*~]", "_");
    }

    private static @Nullable DepthHistogram rangeOf(@Nullable FocalPlane focus) {
        if (focus == null) {
            return null;
        }
        DisparityMap map = focus.disparity();
        DisparityRange kept = focus.kept();
        return new DepthHistogram(
                Arrays.stream(DepthPreview.histogram(map, BINS)).boxed().toList(),
                IntStream.rangeClosed(0, BINS)
                        .mapToObj(end -> DepthPreview.valueAt(map, (double) end / BINS))
                        .toList(),
                map.encoding().isMetric(),
                DepthPreview.placeOf(map, kept.near()),
                DepthPreview.placeOf(map, kept.far()));
    }
}
