package dev.lensfx.studio;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.RealLens;
import dev.lensfx.internal.job.SceneLoader;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.Setting;
import java.util.List;
import java.util.Objects;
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
     */
    record Edited(Scene scene, JobSpec job, @Nullable Image paintedMask) {}

    private final InputSet files;
    private final Sources sources;
    private final DownloadListener downloads;
    private @Nullable Image picture;

    /** Without depth. */
    private @Nullable Scene plain;

    /** With the depth as the options of {@link #readingKey} read it. */
    private @Nullable Scene withDepth;

    private String readingKey = "";
    private @Nullable DepthUnavailableException estimateFailure;
    private @Nullable EditedDepth editedDepth;
    private @Nullable FocusMaskPainter painter;

    PreviewInput(InputSet files, Sources sources, DownloadListener downloads) {
        this.files = files;
        this.sources = sources;
        this.downloads = downloads;
    }

    /**
     * A failed estimate is remembered until this is called, so that each move of a slider does not start a download.
     */
    void retryEstimate() {
        estimateFailure = null;
    }

    Image original() {
        if (picture == null) {
            picture = sources.picture().picture(true);
        }
        return picture;
    }

    Edited edited(JobSpec job, List<BrushStroke> strokes) {
        JobSpec used = withDepthSource(job, strokes);
        Scene own = sceneFor(used);
        List<BrushStroke> depthStrokes = EditedDepth.strokesOf(strokes);
        if (!depthStrokes.isEmpty() && job.needsDepth()) {
            DepthPipeline painted = editedDepth(own).with(depthStrokes);
            used = painted.equals(own.depth()) ? used : used.with(DepthOptions.PAINT, depthPaintName());
            own = own.with(own.maps()
                    .withDepth(painted, own.maps().estimated(), own.maps().depthWarnings()));
        }
        Image mask = paintsMask(strokes) ? focusMask(strokes) : null;
        return new Edited(
                mask == null ? own : own.with(own.maps().withFocusMask(mask)), withMaskName(used, strokes), mask);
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
            painter = new FocusMaskPainter(
                    original(), Objects.requireNonNull(plain).maps().focusMask());
        }
        return painter.maskWith(strokes);
    }

    /** Call {@link #edited} first. */
    Image depthPaint(List<BrushStroke> strokes) {
        return editedDepth(Objects.requireNonNull(withDepth)).paintOf(EditedDepth.strokesOf(strokes));
    }

    /** Where the scene's depth came from, before any strokes, in words. */
    String depthSource(Scene scene) {
        FileEntry map = files.map();
        if (scene.maps().depth() == null) {
            return "";
        }
        return withDepth != null && withDepth.maps().estimated()
                ? "estimated"
                : map == null ? (sources.map() == null ? "inside the photo" : "") : map.fileName();
    }

    /** The copied command names such a file, so its name has nothing that a browser would replace on saving it. */
    String nameWith(String suffix) {
        return (files.picture().fileName().replaceFirst("\\.[^.]*$", "") + suffix)
                .replaceAll("^[.\\s]|[\\p{Cc}\\p{Cf}<>:\"\\\\|?*~]", "_");
    }

    String depthPaintName() {
        return nameWith("_depth-paint.tif");
    }

    String focusMaskName() {
        return nameWith("_focus-mask.png");
    }

    private boolean hasOwnDepth() {
        return sources.map() != null || sources.picture().embeddedDepth() != null;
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
     * Says {@code --depth estimate} or {@code none} if the photo has no map, so that a map beside the photo cannot take
     * its place when the command runs. A matte alone needs no depth, until the user chooses a focus or paints depth.
     */
    private JobSpec withDepthSource(JobSpec job, List<BrushStroke> strokes) {
        if (!job.needsDepth() || hasOwnDepth()) {
            return job;
        }
        JobSpec withoutModel = job.without(DepthOptions.MODEL);
        boolean matteSuffices = job.values().has(DepthOptions.MATTE)
                && !DepthOptions.forcesEstimate(job.values())
                && EditedDepth.strokesOf(strokes).isEmpty()
                && Setting.join(DepthOptions.READING, FocusOptions.ALL, RealLens.SETTINGS, CocOptions.MIX_DISTANCES)
                        .stream()
                        .noneMatch(withoutModel.values()::has);
        return matteSuffices
                ? withoutModel.with(DepthOptions.DEPTH, DepthOptions.NONE)
                : job.with(DepthOptions.DEPTH, DepthOptions.ESTIMATE);
    }

    /** Loads only what the last job has not. */
    private Scene sceneFor(JobSpec job) {
        SceneLoader loader = new SceneLoader(job, downloads);
        if (plain == null) {
            plain = loader.withoutDepth(sources, original(), Frame.ALONE);
        }
        boolean estimates = DepthOptions.forcesEstimate(job.values());
        if (!job.needsDepth() || !(estimates || hasOwnDepth())) {
            return plain;
        }
        String key = new DepthOptions(job.values()).readingKey();
        boolean isLoaded = withDepth != null && withDepth.maps().estimated() == estimates;
        if (withDepth == null || !isLoaded || !key.equals(readingKey)) {
            StoredDepth stored = withDepth != null && isLoaded
                    ? withDepth.depth().stored()
                    : estimates ? estimate(loader) : Objects.requireNonNull(sources.depth(this::original));
            withDepth = loader.withDepth(plain, stored, estimates);
            readingKey = key;
        }
        return withDepth;
    }

    private StoredDepth estimate(SceneLoader loader) {
        if (estimateFailure == null) {
            try {
                return loader.estimate(this::original);
            } catch (LensFxException failure) {
                estimateFailure = new DepthUnavailableException(failure);
            }
        }
        throw estimateFailure;
    }

    private EditedDepth editedDepth(Scene scene) {
        if (editedDepth == null || !editedDepth.isOf(scene.depth())) {
            editedDepth = new EditedDepth(scene.depth());
        }
        return editedDepth;
    }
}
