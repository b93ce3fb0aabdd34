package dev.lensfx.internal.depth;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.MinMax;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Detects a map's kind, unit and markers, where neither the user nor the file states them. The file's type and name
 * suggest a kind, and the scene may overrule that. docs/depth.md gives the rules.
 */
final class DepthKindDetector {
    private static final List<String> NEAR_WHITE_WORDS =
            List.of("disp", "disps", "disparity", "inv", "inverse", "invdepth", "midas", "dpt");

    private static final List<String> NEAR_BLACK_WORDS = List.of("mist", "zdepth", "distance", "metric", "mm");

    /** The last two are Unreal's passes. */
    private static final List<String> CENTIMETRE_WORDS = List.of("cm", "worlddepth", "scenedepth");

    /**
     * The scene's layout overrules the usual kind if it scores more than this against it, on a scale of about -1 to 1.
     */
    private static final double CLEAR_SCENE = 0.25;

    /** From this score against the usual kind on, that gets no warning. */
    private static final double SURE_SCENE = 0.5;

    /** The score that confirms near-white. It is low, since nearly all maps that are not distances are near-white. */
    private static final double SOME_SUPPORT = 0.1;

    /** The weight of {@link SceneLayout#mostlyLow} beside the scene's layout. */
    private static final double MOSTLY_FAR = 0.2;

    /** @param rival the kind that a warning proposes; null if there is no doubt */
    private record Verdict(DepthKind kind, @Nullable DepthKind rival) {}

    private final Image values;
    private final SampleType type;
    private final DepthMetadata origin;
    private @Nullable ValueStats cachedStats;
    private @Nullable Verdict verdict;

    DepthKindDetector(Image values, DepthMetadata origin) {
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

    Image values() {
        return values;
    }

    DepthMetadata origin() {
        return origin;
    }

    /** The map's encoding. Each argument that is {@code AUTO} or null is taken from the file, or else detected. */
    DepthEncoding reading(DepthKind givenKind, @Nullable Double givenUnit, Holes givenHoles) {
        DepthKind kind = givenKind != DepthKind.AUTO
                ? givenKind
                : givenUnit != null
                        ? kindWithUnit()
                        : origin.kind() != DepthKind.AUTO
                                ? origin.kind()
                                : verdict().kind();
        // Disparity with a unit is inverse distance.
        kind = kind == DepthKind.NEAR_WHITE && givenUnit != null ? DepthKind.INVERSE : kind;
        boolean hasUnit = kind == DepthKind.DISTANCE || kind == DepthKind.INVERSE;
        boolean detects = origin.kind() == DepthKind.AUTO && type == SampleType.FLOAT;
        boolean negated = hasUnit && detects && stats().isNegative();
        return new DepthEncoding(
                kind,
                negated,
                givenUnit != null ? givenUnit : hasUnit ? unit(kind) : 0,
                givenUnit == null && detects && !isNamed(CENTIMETRE_WORDS) && !isNamed(List.of("mm")),
                markers(kind, negated, givenHoles));
    }

    private DepthKind kindWithUnit() {
        boolean inverse = origin.kind() == DepthKind.AUTO
                && type == SampleType.FLOAT
                && (isNamed(NEAR_WHITE_WORDS) || judgeDistances().kind() == DepthKind.INVERSE);
        return inverse ? DepthKind.INVERSE : DepthKind.DISTANCE;
    }

    /** For a map whose kind the user has not given: a warning if nothing shows clearly which end is near. */
    @Nullable
    Message doubt(boolean hasUnit) {
        if (origin.kind() != DepthKind.AUTO || (hasUnit && (type != SampleType.FLOAT || isNamed(NEAR_WHITE_WORDS)))) {
            return null;
        }
        Verdict found = hasUnit ? judgeDistances() : verdict();
        DepthKind rival = found.rival();
        return rival == null
                ? null
                : Message.of(
                        origin.name() + " does not show clearly which end is near, and larger values are guessed to be "
                                + (largerIsNearer(found.kind()) ? "nearer" : "farther")
                                + "; if the wrong parts are blurred, set ",
                        Message.option("depth-kind", "DepthMap.kind"),
                        " to " + Text.word(rival));
    }

    /** For a map whose holes the user has not given: a warning if its zeros could be the sky, and are read as near. */
    @Nullable
    Message doubtAboutZeros(DepthKind givenKind) {
        DepthKind kind = origin.kind() != DepthKind.AUTO || type != SampleType.UINT8
                ? DepthKind.AUTO
                : givenKind != DepthKind.AUTO ? givenKind : verdict().kind();
        return kind == DepthKind.NEAR_BLACK
                        && origin.holes() == Holes.AUTO
                        && stats().markers().contains(Marker.ZERO)
                        && mayBeInFront(Marker.ZERO, kind)
                ? Message.of(
                        origin.name() + " is black along the top, which is read as nearest; if that "
                                + "is the sky, set ",
                        Message.option("holes", "DepthMap.holes"),
                        " to zero")
                : null;
    }

    private boolean mayBeInFront(Marker marker, DepthKind kind) {
        return (marker.low() > stats().readings().max()) == largerIsNearer(kind) && stats().mayBeAThing(marker, type);
    }

    private boolean largerIsNearer(DepthKind kind) {
        return switch (kind) {
            case DISTANCE -> stats().isNegative();
            case INVERSE -> !stats().isNegative();
            default -> kind == DepthKind.NEAR_WHITE;
        };
    }

    /** A render's name is its picture's, and says nothing of its Z. */
    private boolean isNamed(List<String> wanted) {
        return origin.pass() != DepthMetadata.ZPass.BESIDE_COLOURS
                && Stream.of(origin.name().toLowerCase(Locale.ROOT).split("[^a-z]+", -1))
                        .anyMatch(wanted::contains);
    }

    private synchronized Verdict verdict() {
        if (verdict == null) {
            verdict = judge();
        }
        return verdict;
    }

    private Verdict judge() {
        if (origin.pass() == DepthMetadata.ZPass.BESIDE_COLOURS) {
            return judgeDistances();
        }
        boolean distances = couldBeDistances();
        // Below zero, it is the size of a number that means near or far.
        DepthKind disparity = stats().isNegative() ? DepthKind.NEAR_BLACK : DepthKind.NEAR_WHITE;
        DepthKind depth =
                distances ? DepthKind.DISTANCE : stats().isNegative() ? DepthKind.NEAR_WHITE : DepthKind.NEAR_BLACK;
        if (isNamed(NEAR_WHITE_WORDS)) {
            // Stereo matchers differ on the sign of disparity, so there the name does not tell.
            return stats().readings().min() >= 0
                    ? new Verdict(disparity, null)
                    : weigh(
                            disparity,
                            stats().isNegative() ? DepthKind.NEAR_WHITE : DepthKind.NEAR_BLACK,
                            stats().isNegative() ? SOME_SUPPORT : -CLEAR_SCENE);
        }
        if (hasRenderedSky() || isNamed(NEAR_BLACK_WORDS) || isNamed(CENTIMETRE_WORDS)) {
            return new Verdict(depth, null);
        }
        if (origin.pass() == DepthMetadata.ZPass.ALONE && stats().sizes().max() <= 1) {
            // Other maps from 0 to 1 are usually near-white, but a Z that was normalised is not.
            boolean inverse = support(disparity) >= (distances ? SURE_SCENE : SOME_SUPPORT);
            return new Verdict(inverse ? disparity : DepthKind.DISTANCE, null);
        }
        // 16-bit integers that could be distances nearly always come from a sensor, and need no support.
        return distances
                ? weigh(depth, disparity, type == SampleType.UINT16 ? -CLEAR_SCENE / 2 : CLEAR_SCENE)
                : weigh(disparity, depth, SOME_SUPPORT);
    }

    /** @param enough the scene's support from which the usual kind gets no warning */
    private Verdict weigh(DepthKind usual, DepthKind other, double enough) {
        double support = support(usual);
        boolean flat = stats().readings().min() == stats().readings().max() && !stats().hasZero() && !stats().hasTop();
        boolean doubtful = !flat && support < enough && support > -SURE_SCENE;
        return support < -CLEAR_SCENE
                ? new Verdict(other, doubtful ? usual : null)
                : new Verdict(usual, doubtful ? other : null);
    }

    /**
     * For numbers that have a unit, and so nearly always are distances. They are inverse if the scene is sure of that,
     * its planes do not disagree, and it then reaches beyond one unit. With less evidence they get a warning.
     */
    private Verdict judgeDistances() {
        double planes = SceneLayout.planesAreEven(values);
        double against = support(DepthKind.INVERSE);
        boolean reachesFar = stats().sizes().min() < 1;
        if (planes < -CLEAR_SCENE || hasRenderedSky()) {
            return new Verdict(DepthKind.DISTANCE, null);
        }
        if (reachesFar && against >= (planes > CLEAR_SCENE ? CLEAR_SCENE : SURE_SCENE)) {
            return new Verdict(DepthKind.INVERSE, null);
        }
        boolean doubtful = reachesFar
                ? against + Math.max(0, planes) > CLEAR_SCENE && against > -CLEAR_SCENE
                : against > SURE_SCENE;
        return new Verdict(DepthKind.DISTANCE, doubtful ? DepthKind.INVERSE : null);
    }

    private boolean hasRenderedSky() {
        return type == SampleType.FLOAT
                && stats().hasTop()
                && stats().sizes().max() < ValueStats.SKY / 2
                && stats().specks().isEmpty();
    }

    /**
     * Whether the values could be distances. They cannot if they have 8 bits, have both signs, or were normalised to
     * fill their range, which loses their scale and their zero point.
     */
    private boolean couldBeDistances() {
        MinMax range = stats().sizes();
        if (type == SampleType.UINT8 || range.max() <= 0 || range.min() < 0) {
            return false;
        }
        double white = type.white();
        boolean reachesBlack = range.min() < 0.02 * white || stats().hasZero();
        if (type == SampleType.FLOAT) {
            return !(reachesBlack && range.max() > 0.98 && range.max() <= 1);
        }
        // A lone 65535 far above all other values marks the sky.
        boolean hasWhite = stats().hasTop() && !stats().specks().contains(ValueStats.topOf(type));
        return !(reachesBlack && (range.max() > 0.98 * white || (range.max() > 0.25 * white && hasWhite)));
    }

    /** How well the scene agrees with a kind, from about -1 to 1. */
    private double support(DepthKind kind) {
        boolean distances = couldBeDistances() || origin.pass() == DepthMetadata.ZPass.BESIDE_COLOURS;
        List<Marker> sure = new ArrayList<>(stats().specks());
        if (distances || origin.holes() == Holes.ZERO) {
            sure.add(Marker.ZERO);
        }
        if (stats().readings().min() > 0) {
            sure.add(Marker.NEGATIVE);
        }
        List<Marker> all = new ArrayList<>(sure);
        all.addAll(stats().markers());
        // A sky that lies apart may be at either end. Only if the rest of the scene is unclear is it taken for the far
        // one.
        double score = layoutScore(all, distances);
        score = Math.abs(score) > CLEAR_SCENE ? score : layoutScore(sure, distances);
        return largerIsNearer(kind) ? score : -score;
    }

    private double layoutScore(List<Marker> ignored, boolean distances) {
        DepthThumbnail thumbnail = new DepthThumbnail(values).without(ignored);
        return SceneLayout.largerIsNearer(thumbnail)
                + (distances || stats().isNegative() ? 0 : MOSTLY_FAR * SceneLayout.mostlyLow(thumbnail));
    }

    private double unit(DepthKind kind) {
        if (origin.kind() == DepthKind.AUTO && isNamed(CENTIMETRE_WORDS)) {
            return 0.01;
        }
        if (!Double.isNaN(origin.metresPerUnit())) {
            return origin.metresPerUnit();
        }
        return switch (type) {
            case UINT8 -> 0;
            case UINT16 ->
                values.width() == 640 && values.height() == 480 && countsFifthsOfMillimetres() ? 0.0002 : 0.001;
            case FLOAT ->
                kind == DepthKind.DISTANCE && (stats().sizes().min() >= 100 || isNamed(List.of("mm"))) ? 0.001 : 1;
        };
    }

    /** The TUM RGB-D data sets store a Kinect's millimetres times 5. Millimetres in steps of 10 all end in 0. */
    private boolean countsFifthsOfMillimetres() {
        short[] samples = (short[]) Pixels.array(values);
        BitSet seen = new BitSet();
        for (int at = 0; at < samples.length; at += 1 + samples.length / 10_000) {
            seen.set(Short.toUnsignedInt(samples[at]));
        }
        long fives = seen.stream().filter(value -> value % 10 == 5).count();
        long tens = seen.stream().filter(value -> value % 10 == 0).count();
        return seen.cardinality() >= 64 && fives + tens > 0.9 * seen.cardinality() && 4 * fives > tens;
    }

    /** The values that cannot be readings of this kind, and those that the map shows to be none. */
    private Markers markers(DepthKind kind, boolean negated, Holes given) {
        Holes holes = given != Holes.AUTO ? given : origin.holes();
        boolean distances = kind == DepthKind.DISTANCE;
        List<Marker> markers = new ArrayList<>();
        if (type == SampleType.FLOAT) {
            markers.add(Marker.NAN);
            markers.add(distances || kind == DepthKind.INVERSE ? Marker.NEGATIVE : Marker.INFINITY.negated());
            if (!distances || holes != Holes.NONE) {
                markers.add(Marker.INFINITY);
            }
            if (!distances && origin.kind() == DepthKind.AUTO && stats().sizes().max() < ValueStats.SKY / 2) {
                markers.add(ValueStats.topOf(type));
            }
            markers.replaceAll(marker -> negated ? marker.negated() : marker);
        }
        if (holes == Holes.ZERO || (distances && holes == Holes.AUTO)) {
            markers.add(Marker.ZERO);
        }
        if (holes != Holes.NONE && origin.kind() == DepthKind.AUTO) {
            stats().markers().stream()
                    .filter(marker -> !mayBeInFront(marker, kind))
                    .forEach(markers::add);
        }
        boolean sensed = distances && type != SampleType.FLOAT && origin.holes() != Holes.ZERO;
        return new Markers(markers.stream().distinct().toList(), sensed, given == Holes.ZERO);
    }
}
