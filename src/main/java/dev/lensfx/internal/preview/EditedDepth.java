package dev.lensfx.internal.preview;

import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusSelector;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.depth.reading.DepthEncoding;
import dev.lensfx.internal.depth.reading.DepthMetadata;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.RealLens;
import dev.lensfx.internal.job.SceneLoader;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.io.DepthOrientation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A prepared depth map with the depth brush's strokes on it. It is rendered exactly as the file that it can be saved as
 * would be, so that the copied command gives the same picture.
 */
final class EditedDepth {

    private final DepthPipeline depth;
    private final String name;
    private final Image original;
    private List<BrushStroke> painted = List.of();
    private Image values;
    private @Nullable Scene scene;
    private @Nullable FocalPlane autoFocus;

    EditedDepth(DepthPipeline depth, String name) {
        this.depth = depth;
        this.name = name;
        this.original = depth.disparity().toValues();
        this.values = original;
    }

    /** The strokes that change the depth: those of the depth brush, and the eraser's after the first of them. */
    static List<BrushStroke> strokesOf(List<BrushStroke> all) {
        return all.stream()
                .dropWhile(stroke -> stroke.mode() != BrushStroke.BrushMode.DEPTH)
                .filter(stroke ->
                        stroke.mode() == BrushStroke.BrushMode.DEPTH || stroke.mode() == BrushStroke.BrushMode.ERASE)
                .toList();
    }

    boolean isOf(DepthPipeline other) {
        return depth.equals(other);
    }

    /** As floats in the units of the focus. */
    Image valuesWith(List<BrushStroke> strokes) {
        if (!strokes.equals(painted)) {
            values = depth.disparity().toValues();
            strokes.forEach(stroke -> stroke.paintDepth(values, original));
            painted = strokes;
            scene = null;
        }
        return values;
    }

    /** {@code loader} is that of {@link #jobFor}. */
    Scene sceneWith(List<BrushStroke> strokes, Scene unedited, SceneLoader loader) {
        Image current = valuesWith(strokes);
        if (scene == null) {
            scene = loader.withDepth(unedited, new StoredDepth(current, DepthMetadata.named(name)), false);
        }
        return scene;
    }

    /** The automatic focus in the map without strokes; null if the job chooses its own focus. */
    @Nullable
    FocalPlane autoFocusOf(JobSpec job) {
        SettingValues given = job.values();
        DepthValues band = given.find(FocusOptions.BAND);
        if ((band != null && band.isPair())
                || Stream.of(FocusOptions.AT, FocusOptions.SUBJECT_AT, FocusOptions.FOCUS)
                        .anyMatch(given::has)) {
            return null;
        }
        if (autoFocus == null) {
            autoFocus = new FocusSelector(depth).autoFocus();
        }
        return autoFocus;
    }

    /** The job that reads the saved map as it is, with nothing left to detect or to repair. */
    JobSpec jobFor(JobSpec job) {
        JobSpec bare = withFixedFocus(job);
        for (Setting<?> setting : DepthOptions.READING) {
            bare = bare.without(setting);
        }
        DepthEncoding encoding = depth.disparity().encoding();
        JobSpec named = bare.with(DepthOptions.DEPTH, name)
                .with(DepthOptions.KIND, encoding.kind())
                .with(DepthOptions.HOLES, Holes.NONE)
                .with(DepthOptions.REPAIR, Repair.OFF)
                .with(ReadSettings.DEPTH_ORIENTATION, DepthOrientation.SHOWN);
        DepthValues range = job.values().find(DepthOptions.RANGE);
        named = range == null ? named : named.with(DepthOptions.RANGE, range);
        return encoding.isMetric() ? named.with(DepthSettings.UNIT, 1.0) : named;
    }

    /** States the automatic focus as numbers. Detected anew in the painted map, it could jump to the paint. */
    private JobSpec withFixedFocus(JobSpec job) {
        FocalPlane focus = autoFocusOf(job);
        if (focus == null) {
            return job;
        }
        // These settings focus on the subject's plane, and not on its whole depth.
        if (job.values().has(FocusOptions.BAND)
                || job.values().has(FocusOptions.SHARP_WITHIN)
                || (RealLens.isIn(job.values()) && depth.disparity().encoding().isMetric())) {
            return job.with(FocusOptions.FOCUS, DepthValues.of(focus.value()));
        }
        DepthEncoding encoding = depth.disparity().encoding();
        return job.with(
                FocusOptions.BAND,
                DepthValues.of(
                        encoding.valueOf(focus.kept().near()),
                        encoding.valueOf(focus.kept().far())));
    }
}
