package dev.lensfx.internal.job.verbs;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Holes;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.formats.ReadRules;
import dev.lensfx.internal.setting.Choice;
import dev.lensfx.internal.setting.Numbers;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;
import java.util.Map;

/** Where the depth comes from, and how it is read. */
public record DepthChoices(Values values) {
    public static final Setting<String> DEPTH = Setting.text(
                    "depth", "MAP", "a file or a folder; not needed if the photo carries its depth")
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<DepthKind> KIND = Setting.of(
                    "depth-kind",
                    new Choice<>(List.of(DepthKind.values()), Map.of("disparity", DepthKind.NEAR_WHITE)),
                    "what the values mean; disparity is near-white")
            .orElse(DepthKind.AUTO);

    public static final Setting<List<Double>> RANGE = Setting.of(
            "depth-range", new Numbers("NEAR,FAR", false, List.of(",")), "fixes the range, in the units of --focus");

    public static final Setting<Holes> HOLES = Setting.choice("holes", Holes.values(), "whether 0 means no reading")
            .orElse(Holes.AUTO);

    /** Those that mean nothing without a depth map. */
    static final List<Setting<?>> READING = List.of(KIND, DepthSettings.UNIT, RANGE, HOLES, ReadRules.DEPTH_CHANNEL);

    static final List<Setting<?>> ALL = Setting.join(List.of(DEPTH), READING, List.of(ReadRules.DEPTH_ORIENTATION));

    public DepthChoices {
        if (values.get(KIND) == DepthKind.NEAR_WHITE || values.get(KIND) == DepthKind.NEAR_BLACK) {
            values.reject(List.of(DepthSettings.UNIT), "is for ", KIND, " distance");
        }
    }

    DepthMap apply(DepthMap plain) {
        DepthMap map = plain.kind(values.get(KIND)).holes(values.get(HOLES));
        if (values.has(DepthSettings.UNIT)) {
            map = map.unit(values.get(DepthSettings.UNIT));
        }
        List<Double> range = values.find(RANGE);
        return range == null ? map : map.range(range.get(0), range.get(1));
    }
}
