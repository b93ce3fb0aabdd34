package dev.lensfx.studio;

import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Text;
import dev.lensfx.job.Between;
import dev.lensfx.job.Spot;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the page is told with each picture.
 *
 * @param asked the page's options, before those that do nothing were left out
 */
record PageFacts(FileStore store, Path photo, JobSpec asked, InertOptions inert) {
    /** A distance above this many metres is shown as infinity. */
    private static final double FARTHEST = 1e8;

    Map<String, Object> of(PreviewResult result, ClipSession clip) {
        List<Moment> moments = clip.moments();
        NormalizedPoint start = clip.start();
        Map<String, Object> facts = of(result, clip.outputName());
        facts.put(
                "clip",
                Map.of(
                        "numbers", moments.stream().map(Moment::frame).toList(),
                        "seconds", moments.stream().map(Moment::seconds).toList(),
                        "start", start == null ? List.of(0.5, 0.5) : List.of(start.x(), start.y())));
        return facts;
    }

    Map<String, Object> of(PreviewResult result, String output) {
        String input = store.withOwnNames(photo.toString());
        Set<String> names = new HashSet<>(Set.of(input));
        List<String> moved = new ArrayList<>();
        JobSpec named = result.job();
        for (FileRole role : FileRole.MAPS) {
            Setting<String> setting = role.setting();
            if (named.values().has(setting)) {
                String name = store.withOwnNames(named.values().get(setting));
                // Two uploads of one name came from two folders, which a browser does not name.
                if (!names.add(name)) {
                    name = Text.word(role) + "/" + name;
                    moved.add(name);
                }
                named = named.with(setting, name);
            }
        }
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("name", result.name());
        facts.put("width", result.width());
        facts.put("height", result.height());
        facts.put("depthSource", result.depthSource());
        facts.put("notes", result.notes());
        facts.put("defaults", result.defaults());
        facts.put("parsed", ControlSchema.texts(asked.values()));
        facts.put("disabled", inert.disabled());
        facts.put("waiting", inert.waiting());
        facts.put("warnings", result.warnings().stream().map(store::worded).toList());
        facts.put("command", CodeSnippets.command(named, input, output, File.separatorChar == '\\'));
        facts.put("java", CodeSnippets.java(named, input, output));
        facts.put("moved", moved);
        Optional.ofNullable(result.focusPoint()).ifPresent(point -> facts.put("focus", List.of(point.x(), point.y())));
        Optional.ofNullable(result.histogram()).ifPresent(histogram -> facts.put("range", rangeOf(histogram)));
        Between<Spot> line = named.values().find(FocusOptions.LINE);
        if (line != null && result.width() > 0) {
            facts.put(
                    "line",
                    Stream.of(line.from(), line.to())
                            .map(end -> List.of(
                                    end.x().of(result.width()) / result.width(),
                                    end.y().of(result.height()) / result.height()))
                            .toList());
        }
        return facts;
    }

    private static Map<String, Object> rangeOf(PreviewResult.DepthHistogram histogram) {
        List<String> values = histogram.values().stream()
                .map(value -> value > FARTHEST ? "inf" : Text.number(value, 4))
                .toList();
        return Map.of(
                "counts", histogram.counts(),
                "values", values,
                "metres", histogram.metres(),
                "from", histogram.from(),
                "to", histogram.to());
    }
}
