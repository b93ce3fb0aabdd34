package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.verbs.CocOptions;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.FocusOptions;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.FileSource;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.preview.BrushStroke;
import dev.lensfx.internal.preview.FocusMaskPainter;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.setting.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The studio's photo with its maps and its strokes. It caches what has been decoded, estimated, repaired and painted.
 */
final class PreviewInput {
    /**
     * What to render.
     *
     * @param job with which the command line renders the same; it names the painted maps
     * @param paintedMask the focus mask, if it has strokes
     * @param fixedFocus the automatic focus, if depth strokes have made the job state it as numbers
     */
    record Edited(
            RenderInput input,
            JobSpec job,
            @Nullable Image paintedMask,
            @Nullable FocalPlane fixedFocus) {}

    private final InputSet files;
    private final DownloadListener downloads;
    private ReadSettings reading;
    private RenderInput input;
    private boolean isRead;
    private boolean hasOwnDepth;
    private boolean estimating;
    private @Nullable DepthUnavailableException estimateFailure;
    private @Nullable EditedDepth editedDepth;
    private @Nullable FocusMaskPainter painter;

    PreviewInput(InputSet files, ReadSettings reading, DownloadListener downloads) {
        this.files = files;
        this.downloads = downloads;
        this.reading = reading;
        this.input = FileSource.inputOf(files, reading).fromOriginal(true);
    }

    /**
     * A failed estimate is remembered until this is called, so that each move of a slider does not start a download.
     */
    void retryEstimate() {
        estimateFailure = null;
    }

    Image original() {
        return input.picture();
    }

    Edited edited(JobSpec job, List<BrushStroke> strokes) {
        JobSpec used = withDepthSource(job, strokes);
        read(used);
        RenderInput own = input;
        FocalPlane fixedFocus = null;
        List<BrushStroke> depthStrokes = EditedDepth.strokesOf(strokes);
        if (!depthStrokes.isEmpty() && job.needsDepth()) {
            EditedDepth depth = editedDepth(used);
            own = depth.inputWith(depthStrokes);
            fixedFocus = depth.autoFocusOf(used);
            used = depth.jobFor(used);
        }
        Image mask = paintsMask(strokes) ? focusMask(strokes) : null;
        return new Edited(mask == null ? own : own.withFocusMask(mask), withMaskName(used, strokes), mask, fixedFocus);
    }

    /** The job of {@link #edited}. Without depth strokes, this neither decodes nor estimates. */
    JobSpec jobFor(JobSpec job, List<BrushStroke> strokes) {
        return EditedDepth.strokesOf(strokes).isEmpty()
                ? withMaskName(withDepthSource(job, strokes), strokes)
                : edited(job, strokes).job();
    }

    /** Call {@link #edited} first. */
    Image focusMask(List<BrushStroke> strokes) {
        if (painter == null) {
            painter = new FocusMaskPainter(input.picture(), input.focusMask());
        }
        return painter.maskWith(strokes);
    }

    /** Call {@link #edited} first. */
    Image depthValues(JobSpec job, List<BrushStroke> strokes) {
        if (!usesDepth(job)) {
            throw new IllegalArgumentException("there is no depth map to save: this blur does not use one");
        }
        return editedDepth(withDepthSource(job, strokes)).valuesWith(EditedDepth.strokesOf(strokes));
    }

    String depthSource(JobSpec job) {
        FileEntry map = files.map();
        return !usesDepth(job) ? "" : estimating ? "estimated" : map == null ? "inside the photo" : map.fileName();
    }

    /** The copied command names such a file, so its name has nothing that a browser would replace on saving it. */
    String nameWith(String suffix) {
        return (files.picture().fileName().replaceFirst("\\.[^.]*$", "") + suffix)
                .replaceAll("^[.\\s]|[\\p{Cc}\\p{Cf}<>:\"\\\\|?*~]", "_");
    }

    String depthMapName() {
        return nameWith("_depth.tif");
    }

    String focusMaskName() {
        return nameWith("_focus-mask.png");
    }

    private boolean usesDepth(JobSpec job) {
        return job.needsDepth() && (estimating || hasOwnDepth);
    }

    private boolean paintsMask(List<BrushStroke> strokes) {
        return strokes.stream().anyMatch(stroke -> switch (stroke.mode()) {
            case FOCUS, BLUR -> true;
            case ERASE -> files.focusMask() != null;
            case DEPTH -> false;
        });
    }

    private JobSpec withMaskName(JobSpec job, List<BrushStroke> strokes) {
        return paintsMask(strokes) ? job.with(CocOptions.FOCUS_MASK, focusMaskName()) : job;
    }

    /**
     * Says {@code --depth estimate} if the depth is estimated, so that a map beside the photo cannot take its place
     * when the command runs. A matte alone needs no depth, until the user chooses a focus or paints depth.
     */
    private JobSpec withDepthSource(JobSpec job, List<BrushStroke> strokes) {
        if (!job.reading().equals(reading)) {
            reading = job.reading();
            reset();
        }
        if (!job.needsDepth()) {
            return job;
        }
        hasOwnDepth = input.isEstimated() ? hasOwnDepth : new RenderContext(input).hasDepth();
        if (hasOwnDepth) {
            return job;
        }
        JobSpec withoutModel = job.without(DepthOptions.MODEL);
        boolean matteSuffices = job.values().has(DepthOptions.MATTE)
                && !DepthOptions.forcesEstimate(job.values())
                && EditedDepth.strokesOf(strokes).isEmpty()
                && Setting.join(DepthOptions.READING, FocusOptions.ALL).stream().noneMatch(withoutModel.values()::has);
        return matteSuffices ? withoutModel : job.with(DepthOptions.DEPTH, DepthOptions.ESTIMATE);
    }

    private void read(JobSpec job) {
        boolean estimates = DepthOptions.forcesEstimate(job.values());
        if (estimates && estimateFailure != null) {
            throw estimateFailure;
        }
        if (isRead && estimates != estimating) {
            reset();
        }
        estimating = estimates;
        DepthOptions depth = DepthOptions.of(job.values(), downloads);
        if (estimates) {
            estimate(depth);
        }
        if (usesDepth(job)) {
            depth.of(new RenderContext(input));
        }
        input.picture();
        isRead = true;
    }

    private void estimate(DepthOptions depth) {
        try {
            new RenderContext(input).estimateDepth(depth.estimator());
        } catch (LensFxException failure) {
            // If the photo itself cannot be read, this throws that error.
            input.picture();
            reset();
            DepthUnavailableException unavailable = new DepthUnavailableException(failure);
            estimateFailure = unavailable;
            throw unavailable;
        }
    }

    private void reset() {
        input = FileSource.inputOf(files, reading).fromOriginal(true);
        isRead = false;
        editedDepth = null;
        painter = null;
    }

    private EditedDepth editedDepth(JobSpec job) {
        DepthPipeline depth = DepthOptions.of(job.values(), downloads).of(new RenderContext(input));
        if (editedDepth == null || !editedDepth.isOf(depth)) {
            editedDepth = new EditedDepth(input, depth, depthMapName());
        }
        return editedDepth;
    }
}
