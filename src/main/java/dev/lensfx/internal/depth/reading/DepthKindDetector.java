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

/** Decides what neither the user nor the file has said about a map. docs/depth.md states the rules. */
public final class DepthKindDetector {
    private static final List<String> NEAR_WHITE_WORDS =
            List.of("disp", "disps", "disparity", "inv", "inverse", "invdepth", "midas", "dpt");
    private static final List<String> NEAR_BLACK_WORDS = List.of("mist", "zdepth", "distance", "metric", "mm");
    /** How clearly the scene must speak to overturn what is usual for a type of file. */
    private static final double CLEAR_SCENE = 0.25;
    /** How clearly it must speak for that to be beyond doubt. */
    private static final double SURE_SCENE = 0.5;

    /** Nearly all maps that are not distances are near-white, so this little support is enough to give no warning. */
    private static final double SOME_SUPPORT = 0.1;

    /** The weight of {@link SceneLayout#mostlyLow} beside the scene's layout. */
    private static final double MOSTLY_FAR = 0.2;

    /** Half floats end here, and renderers store their sky at this or more. */
    static final double SKY = 65504;

    private record Verdict(DepthKind kind, boolean doubtful) {}

    private final Image values;
    private final SampleType type;
    private final DepthMetadata origin;
    private @Nullable ValueStats counted;
    private @Nullable Verdict verdict;

    public DepthKindDetector(Image values, DepthMetadata origin) {
        this.values = values;
        this.type = values.type();
        this.origin = origin;
    }

    private synchronized ValueStats stats() {
        if (counted == null) {
            counted = ValueStats.of(values);
        }
        return counted;
    }

    public Image values() {
        return values;
    }

    public DepthMetadata origin() {
        return origin;
    }

    /** Fills in what is {@code AUTO} or null. */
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
        double clue = sceneClue(distances);
        // For what is usual: larger is farther among distances, and nearer in the others.
        double support = distances ? -clue : clue;
        boolean overturned = support < -CLEAR_SCENE;
        // Integers that could be distances nearly always are a sensor's, so they need no support.
        double enough =
                distances && type == SampleType.UINT16 ? -CLEAR_SCENE / 2 : distances ? CLEAR_SCENE : SOME_SUPPORT;
        boolean flat = range.min() == range.max() && !stats().hasZero() && !stats().hasTop();
        return new Verdict(
                distances == overturned ? DepthKind.NEAR_WHITE : largerIsFarther,
                !flat && support < enough && support > -SURE_SCENE);
    }

    /** A map that was stretched to fill its range has lost its scale and its origin. */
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

    private double sceneClue(boolean distances) {
        DepthThumbnail voters = new DepthThumbnail(values);
        if (distances || zeroIsHole(DepthKind.NEAR_WHITE)) {
            voters.dropZeros();
        }
        return SceneLayout.largerIsNearer(voters) + (distances ? 0 : MOSTLY_FAR * SceneLayout.mostlyLow(voters));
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
            // Sensors write integers, and lose whole windows too.
            return !patches.likeSky() || (type != SampleType.FLOAT && (patches.speckled() || patches.largest() < 0.2));
        }
        // Where 0 is a value, the values next to it occur too.
        MinMax range = stats().ordinary();
        double gap = 0.04 * (range.max() - range.min());
        boolean apart = range.min() > Math.max(gap, type == SampleType.FLOAT ? 0 : 2) && range.max() > range.min();
        return apart && !patches.likeSky() && (patches.speckled() || patches.largest() < 0.05);
    }
}
