package dev.lensfx.internal.job;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Repair;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.DepthValues;
import dev.lensfx.internal.setting.DepthValuesType;
import dev.lensfx.internal.setting.EnumType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the depth comes from, and how it is read. */
public record DepthOptions(SettingValues values) {
    public static final Setting<String> DEPTH = Setting.text(
                    "depth",
                    "MAP|estimate|none",
                    "a file or a folder; by default one beside or inside the photo, else estimated")
            .as(Setting.Role.INCIDENTAL);

    /** The value of {@link #DEPTH} that asks for an estimate, even if there is a map. */
    public static final String ESTIMATE = "estimate";

    /** The value of {@link #DEPTH} that blurs by the matte alone, even if there is a map. */
    public static final String NONE = "none";

    public static final Setting<String> PAINT =
            Setting.text("depth-paint", "FILE", "the strokes of the studio's depth brush, as it saves them");

    public static final Setting<String> MODEL =
            Setting.text("depth-model", "FILE", "the ONNX network that estimates; by default Depth Anything V2 Small");

    public static final Setting<DepthKind> KIND = Setting.of(
                    "depth-kind",
                    new EnumType<>(List.of(DepthKind.values()), Map.of("disparity", DepthKind.NEAR_WHITE)),
                    "what the values mean; disparity is near-white, and 1/z inverse")
            .orElse(DepthKind.AUTO);

    public static final Setting<DepthValues> RANGE = Setting.of(
                    "depth-range",
                    new DepthValuesType("NEAR,FAR", false, List.of(",")),
                    "fixes the range, in the units of --focus; 1m,10m gives a relative map distances")
            .fixed();

    public static final Setting<Holes> HOLES = Setting.choice("holes", Holes.values(), "whether 0 means no reading")
            .orElse(Holes.AUTO);

    public static final Setting<Repair> REPAIR = Setting.choice(
                    "repair", Repair.values(), "moves soft or misplaced edges onto the photo's")
            .orElse(Repair.AUTO);

    public static final Setting<String> MATTE = Setting.text(
                    "matte", "MATTE", "the subject in white, with soft hair; alone or with depth")
            .as(Setting.Role.INCIDENTAL);

    /** The settings that mean nothing without a depth map. */
    public static final List<Setting<?>> READING =
            List.of(MODEL, KIND, DepthSettings.UNIT, RANGE, HOLES, REPAIR, ReadSettings.DEPTH_CHANNEL);

    public static final List<Setting<?>> ALL =
            Setting.join(List.of(DEPTH, PAINT), READING, List.of(ReadSettings.DEPTH_ORIENTATION, MATTE));

    static void check(SettingValues values) {
        if (NONE.equals(wordFor(values)) && !values.has(MATTE)) {
            throw UsageException.of(DEPTH, " none needs ", MATTE);
        }
        if (values.has(DEPTH) && !forcesEstimate(values)) {
            values.reject(List.of(MODEL), "is for estimating, and does not go with a map");
        }
        if (values.get(KIND) == DepthKind.NEAR_BLACK) {
            values.reject(List.of(DepthSettings.UNIT), "is for ", KIND, " distance or inverse");
        }
    }

    public static boolean forcesEstimate(SettingValues values) {
        return ESTIMATE.equals(wordFor(values));
    }

    /** {@link #ESTIMATE} or {@link #NONE}, if one stands in place of a map. A file of that name wins. */
    public static @Nullable String wordFor(SettingValues values) {
        String given = values.getOr(DEPTH, "");
        return (given.equals(ESTIMATE) || given.equals(NONE)) && !Files.exists(Path.of(given)) ? given : null;
    }

    /** Whether a picture without a depth map is blurred by its alpha matte alone, and nothing is estimated. */
    public boolean matteSuffices() {
        return values.has(MATTE) && !forcesEstimate(values) && !values.has(MODEL);
    }

    static void note(RenderContext context) {
        Scene scene = context.scene();
        context.note(
                "depth",
                (scene.maps().estimated() ? "estimated, " : "")
                        + scene.depth().disparity().describe());
    }

    /** Equal for all options that {@link #read} a map alike. */
    public String readingKey() {
        return values.describe(READING) + RealLens.isIn(values);
    }

    public DepthPipeline read(StoredDepth stored) {
        DepthPipeline map = new DepthPipeline(stored)
                .kind(values.get(KIND))
                .holes(values.get(HOLES))
                .repair(values.get(REPAIR));
        if (values.has(DepthSettings.UNIT)) {
            map = map.unit(values.get(DepthSettings.UNIT));
        } else if (RealLens.isIn(values)) {
            map = map.forRealLens();
        }
        DepthValues range = values.find(RANGE);
        return range == null ? map : map.range(range.first(), range.last(), range.inMetres());
    }
}
