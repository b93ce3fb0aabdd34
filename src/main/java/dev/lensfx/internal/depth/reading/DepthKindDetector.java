package dev.lensfx.internal.depth.reading;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Text;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;

/**
 * Detects a map's kind, unit and holes, where neither the user nor the file states them. docs/depth.md gives the rules.
 */
public final class DepthKindDetector {
    private static final List<String> NEAR_WHITE_WORDS =
            List.of("disp", "disps", "disparity", "inv", "inverse", "invdepth", "midas", "dpt");
    private static final List<String> NEAR_BLACK_WORDS = List.of("mist", "zdepth", "distance", "metric", "mm");
    /**
     * Each type of file has a usual kind. The scene's layout overrides it if it scores more than this against it, on a
     * scale of about -1 to 1.
     */
    private static final double CLEAR_SCENE = 0.25;
    /** From this score against the usual kind on, the override gets no warning. */
    private static final double SURE_SCENE = 0.5;

    /**
     * The score that confirms near-white without a warning. It is low, since nearly all maps that are not distances are
     * near-white.
     */
    private static final double SOME_SUPPORT = 0.1;

    /** The weight of {@link SceneLayout#mostlyLow} beside the scene's layout. */
    private static final double MOSTLY_FAR = 0.2;

    /** The largest half float. Renderers store their sky at this distance or more. */
    static final double SKY = 65504;

    private record Verdict(DepthKind kind, boolean doubtful) {}

    private final Image values;
    private final SampleType type;
    private final DepthMetadata origin;
    private @Nullable ValueStats cachedStats;
    private @Nullable Verdict verdict;

    public DepthKindDetector(Image values, DepthMetadata origin) {
        this.values = values;
        this.type = values.type();
        this.origin = origin;
    }

    private synchronized ValueStats stats() {
        if (cachedStats == null) {
            cachedStats = ValueStats.of(values);
        }
        return cachedStats;
    }

    public Image values() {
        return values;
    }

    public DepthMetadata origin() {
        return origin;
    }

    /** The map's encoding. Each argument that is {@code AUTO} or null is taken from the file, or else detected. */
    public DepthEncoding reading(DepthKind givenKind, @Nullable Double givenUnit, Holes givenHoles) {
        DepthKind kind = givenKind;
        if (kind == DepthKind.AUTO) {
            kind = givenUnit != null
                    ? DepthKind.DISTANCE
                    : origin.kind() != DepthKind.AUTO
                            ? origin.kind()
                            : verdict().kind();
        }
        Holes holes = givenHoles != Holes.AUTO ? givenHoles : origin.holes();
        boolean infinityIsSky = kind == DepthKind.DISTANCE
                && type == SampleType.FLOAT
                && (holes == Holes.NONE
                        || (stats().hasInfinity()
                                && MarkerRegions.of(values, Core.CMP_GT, Float.MAX_VALUE)
                                        .likeSky()));
        return new DepthEncoding(
                kind,
                givenUnit == null ? unit() : givenUnit,
                holes == Holes.AUTO ? zeroIsHole(kind) : holes == Holes.ZERO,
                infinityIsSky);
    }

    /** For a map whose kind the user has not given: a warning if nothing shows clearly which end is near. */
    public @Nullable Message doubt() {
        if (origin.kind() != DepthKind.AUTO || !verdict().doubtful()) {
            return null;
        }
        boolean largerIsNearer = verdict().kind() == DepthKind.NEAR_WHITE;
        DepthKind other =
                !largerIsNearer ? DepthKind.NEAR_WHITE : couldBeDistances() ? DepthKind.DISTANCE : DepthKind.NEAR_BLACK;
        return Message.of(
                origin.name() + " does not show clearly which end is near, and larger values are guessed to be "
                        + (largerIsNearer ? "nearer" : "farther") + "; if the wrong parts are blurred, set ",
                Message.option("depth-kind", "DepthMap.kind"),
                " to " + Text.word(other));
    }

    private synchronized Verdict verdict() {
        if (verdict == null) {
            verdict = judge();
        }
        return verdict;
    }

    private Verdict judge() {
        MinMax range = stats().ordinary();
        boolean distances = couldBeDistances();
        DepthKind largerIsFarther = distances ? DepthKind.DISTANCE : DepthKind.NEAR_BLACK;
        List<String> words = List.of(origin.name().toLowerCase(Locale.ROOT).split("[^a-z]+", -1));
        if (words.stream().anyMatch(NEAR_WHITE_WORDS::contains)) {
            return new Verdict(DepthKind.NEAR_WHITE, false);
        }
        boolean hasSky = type == SampleType.FLOAT && range.max() < SKY / 2 && stats().hasTop();
        if (hasSky || words.stream().anyMatch(NEAR_BLACK_WORDS::contains)) {
            return new Verdict(largerIsFarther, false);
        }
        double score = layoutScore(distances);
        // Positive if the scene agrees with the usual kind: larger is farther for distances, and nearer otherwise.
        double support = distances ? -score : score;
        boolean overturned = support < -CLEAR_SCENE;
        // 16-bit integers that could be distances nearly always come from a sensor, so they get a warning only if the
        // scene disagrees.
        double enough =
                distances && type == SampleType.UINT16 ? -CLEAR_SCENE / 2 : distances ? CLEAR_SCENE : SOME_SUPPORT;
        boolean flat = range.min() == range.max() && !stats().hasZero() && !stats().hasTop();
        return new Verdict(
                distances == overturned ? DepthKind.NEAR_WHITE : largerIsFarther,
                !flat && support < enough && support > -SURE_SCENE);
    }

    /**
     * Whether the values could be distances. They cannot if they have 8 bits, are negative, or were normalised to fill
     * their range, which loses their scale and their zero point.
     */
    private boolean couldBeDistances() {
        MinMax range = stats().ordinary();
        if (type == SampleType.UINT8 || range.max() <= 0 || range.min() < 0) {
            return false;
        }
        double white = type.white();
        boolean reachesBlack = range.min() < 0.02 * white || stats().hasZero();
        if (type == SampleType.FLOAT) {
            return !(reachesBlack && range.max() > 0.98 && range.max() <= 1);
        }
        // A lone 65535 far above all other values marks the sky.
        boolean reachesWhite = range.max() > 0.98 * white || (range.max() > 0.25 * white && stats().hasTop());
        return !(reachesBlack && reachesWhite);
    }

    private double layoutScore(boolean distances) {
        DepthThumbnail thumbnail = new DepthThumbnail(values);
        if (distances || zeroIsHole(DepthKind.NEAR_WHITE)) {
            thumbnail.dropZeros();
        }
        return SceneLayout.largerIsNearer(thumbnail) + (distances ? 0 : MOSTLY_FAR * SceneLayout.mostlyLow(thumbnail));
    }

    private double unit() {
        if (!Double.isNaN(origin.metresPerUnit())) {
            return origin.metresPerUnit();
        }
        return switch (type) {
            case UINT8 -> 0;
            case UINT16 -> 0.001;
            case FLOAT -> stats().ordinary().min() >= 100 ? 0.001 : 1;
        };
    }

    private boolean zeroIsHole(DepthKind kind) {
        MarkerRegions patches = stats().hasZero() ? MarkerRegions.of(values, Core.CMP_EQ, 0) : MarkerRegions.NONE;
        if (kind == DepthKind.DISTANCE) {
            // Integers are usually a sensor's. It can lose a large patch at the top, such as a window, so that alone
            // does not prove a sky.
            return !patches.likeSky() || (type != SampleType.FLOAT && (patches.speckled() || patches.largest() < 0.2));
        }
        // If 0 is a real value, values close to it occur too. A gap above 0 suggests that it marks holes.
        MinMax range = stats().ordinary();
        double gap = 0.04 * (range.max() - range.min());
        boolean apart = range.min() > Math.max(gap, type == SampleType.FLOAT ? 0 : 2) && range.max() > range.min();
        return apart && !patches.likeSky() && (patches.speckled() || patches.largest() < 0.05);
    }
}
