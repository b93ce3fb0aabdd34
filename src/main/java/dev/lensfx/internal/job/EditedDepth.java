package dev.lensfx.internal.job;

import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.edit.BrushStroke;
import dev.lensfx.internal.depth.reading.DepthEncoding;
import dev.lensfx.internal.depth.reading.DepthMetadata;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.io.DepthOrientation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A prepared depth map with the brush's strokes on it. It stands in for the file that it can be saved as. */
final class EditedDepth {
    private final RenderInput plain;
    private final DisparityMap map;
    private final String name;
    private List<BrushStroke> painted = List.of();
    private Image values;
    private boolean stale;
    private @Nullable RenderInput input;

    EditedDepth(RenderInput plain, DisparityMap map, String name) {
        this.plain = plain;
        this.map = map;
        this.name = name;
        this.values = map.toValues();
    }

    boolean isOf(DisparityMap other) {
        return map.field().equals(other.field());
    }

    String name() {
        return name;
    }

    /** In the units of the focus. */
    Image valuesWith(List<BrushStroke> strokes) {
        if (!strokes.equals(painted)) {
            values = map.toValues();
            strokes.forEach(stroke -> stroke.paint(values));
            painted = strokes;
            stale = true;
        }
        return values;
    }

    RenderInput sourcesWith(List<BrushStroke> strokes) {
        Image current = valuesWith(strokes);
        if (input == null || stale) {
            input = (input == null ? plain : input).withDepth(new StoredDepth(current, DepthMetadata.named(name)));
            stale = false;
        }
        return input;
    }

    /** The job that reads the saved map as it is, with nothing left to guess or to repair. */
    JobSpec jobFor(JobSpec job) {
        JobSpec bare = job;
        for (Setting<?> setting : DepthOptions.READING) {
            bare = bare.without(setting);
        }
        DepthEncoding encoding = map.encoding();
        JobSpec named = bare.with(DepthOptions.DEPTH, name)
                .with(DepthOptions.KIND, encoding.kind())
                .with(DepthOptions.HOLES, Holes.NONE)
                .with(DepthOptions.REPAIR, Repair.OFF)
                .with(ReadSettings.DEPTH_ORIENTATION, DepthOrientation.SHOWN);
        DepthValues range = job.values().find(DepthOptions.RANGE);
        named = range == null ? named : named.with(DepthOptions.RANGE, range);
        return encoding.isMetric() ? named.with(DepthSettings.UNIT, 1.0) : named;
    }
}
