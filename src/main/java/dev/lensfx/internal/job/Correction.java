package dev.lensfx.internal.job;

import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.edit.Stroke;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.depth.reading.Reading;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.job.verbs.DepthChoices;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.io.DepthOrientation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A prepared depth map with the brush's strokes on it. It stands in for the file that it can be saved as. */
final class Correction {
    private final Sources plain;
    private final Disparity map;
    private final String name;
    private List<Stroke> painted = List.of();
    private Image values;
    private boolean stale;
    private @Nullable Sources sources;

    Correction(Sources plain, Disparity map, String name) {
        this.plain = plain;
        this.map = map;
        this.name = name;
        this.values = map.toValues();
    }

    boolean isOf(Disparity other) {
        return map.field().equals(other.field());
    }

    String name() {
        return name;
    }

    /** In the units of the focus. */
    Image valuesWith(List<Stroke> strokes) {
        if (!strokes.equals(painted)) {
            values = map.toValues();
            strokes.forEach(stroke -> stroke.paint(values));
            painted = strokes;
            stale = true;
        }
        return values;
    }

    Sources sourcesWith(List<Stroke> strokes) {
        Image current = valuesWith(strokes);
        if (sources == null || stale) {
            sources = (sources == null ? plain : sources).withDepth(new StoredDepth(current, Origin.named(name)));
            stale = false;
        }
        return sources;
    }

    /** The job that reads the saved map as it is, with nothing left to guess or to repair. */
    JobSpec jobFor(JobSpec job) {
        JobSpec bare = job;
        for (Setting<?> setting : DepthChoices.READING) {
            bare = bare.without(setting);
        }
        Reading reading = map.reading();
        JobSpec named = bare.with(DepthChoices.DEPTH, name)
                .with(DepthChoices.KIND, reading.kind())
                .with(DepthChoices.HOLES, Holes.NONE)
                .with(DepthChoices.REPAIR, Repair.OFF)
                .with(ReadRules.DEPTH_ORIENTATION, DepthOrientation.SHOWN);
        List<Double> range = job.values().find(DepthChoices.RANGE);
        named = range == null ? named : named.with(DepthChoices.RANGE, range);
        return reading.isMetric() ? named.with(DepthSettings.UNIT, 1.0) : named;
    }
}
