package dev.lensfx.depth;

import dev.lensfx.image.SampleType;
import dev.lensfx.opencv.Mats;
import java.util.List;
import java.util.Locale;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** Decides what neither the user nor the file has said about a map. docs/depth.md states the rules. */
final class Guess {
    private static final List<String> NEAR_WHITE_WORDS =
            List.of("disp", "disps", "disparity", "inv", "inverse", "invdepth", "midas", "dpt");
    private static final List<String> NEAR_BLACK_WORDS = List.of("mist", "zdepth", "distance", "metric", "mm");
    /** How clearly the scene must speak to overturn what is usual for a type of file. */
    private static final double CLEAR_SCENE = 0.25;
    /** Half floats end here, and renderers store their sky at this or more. */
    static final double SKY = 65504;

    private final Mats mats;
    private final Mat stored;
    private final SampleType type;
    private final Origin origin;
    private final Mat zeros;
    private final Mat ordinary;
    private final Core.MinMaxLocResult range;

    /** {@code stored} holds the file's numbers as floats. */
    Guess(Mats mats, Mat stored, SampleType type, Origin origin) {
        this.mats = mats;
        this.stored = stored;
        this.type = type;
        this.origin = origin;
        this.zeros = mats.where(stored, Core.CMP_EQ, 0);
        this.ordinary = mats.within(stored, -Float.MAX_VALUE, type == SampleType.FLOAT ? SKY - 1 : type.white() - 1);
        Core.subtract(ordinary, zeros, ordinary);
        this.range = Core.minMaxLoc(stored, ordinary);
    }

    /** Fills in what is {@code AUTO} or NaN. */
    Reading reading(DepthKind givenKind, double givenUnit, Holes givenHoles) {
        DepthKind kind = givenKind;
        if (kind == DepthKind.AUTO) {
            kind = !Double.isNaN(givenUnit)
                    ? DepthKind.DISTANCE
                    : origin.kind() != DepthKind.AUTO ? origin.kind() : kind();
        }
        Holes holes = givenHoles != Holes.AUTO ? givenHoles : origin.holes();
        boolean infinityIsSky = kind == DepthKind.DISTANCE
                && type == SampleType.FLOAT
                && (holes == Holes.NONE
                        || Patches.of(mats.where(stored, Core.CMP_GT, Float.MAX_VALUE))
                                .likeSky());
        return new Reading(
                kind,
                Double.isNaN(givenUnit) ? unit() : givenUnit,
                holes == Holes.AUTO ? zeroIsHole(kind) : holes == Holes.ZERO,
                infinityIsSky);
    }

    private DepthKind kind() {
        boolean distances = couldBeDistances();
        DepthKind largerIsFarther = distances ? DepthKind.DISTANCE : DepthKind.NEAR_BLACK;
        List<String> words = List.of(origin.name().toLowerCase(Locale.ROOT).split("[^a-z]+", -1));
        if (words.stream().anyMatch(NEAR_WHITE_WORDS::contains)) {
            return DepthKind.NEAR_WHITE;
        }
        boolean hasSky = type == SampleType.FLOAT
                && range.maxVal < SKY / 2
                && Core.countNonZero(mats.within(stored, SKY, Float.MAX_VALUE)) > 0;
        if (hasSky || words.stream().anyMatch(NEAR_BLACK_WORDS::contains)) {
            return largerIsFarther;
        }
        double scene = sceneClue(distances);
        if (distances) {
            return scene > CLEAR_SCENE ? DepthKind.NEAR_WHITE : DepthKind.DISTANCE;
        }
        return scene < -CLEAR_SCENE ? DepthKind.NEAR_BLACK : DepthKind.NEAR_WHITE;
    }

    /** A map that was stretched to fill its range has lost its scale and its origin. */
    private boolean couldBeDistances() {
        if (type == SampleType.UINT8 || range.maxVal <= 0 || range.minVal < 0) {
            return false;
        }
        double white = type.white();
        boolean reachesBlack = range.minVal < 0.02 * white || Core.countNonZero(zeros) > 0;
        if (type == SampleType.FLOAT) {
            return !(reachesBlack && range.maxVal > 0.98 && range.maxVal <= 1);
        }
        // A lone 65535 far above all other values marks the sky.
        boolean reachesWhite = range.maxVal > 0.98 * white
                || (range.maxVal > 0.25 * white && Core.countNonZero(mats.where(stored, Core.CMP_EQ, white)) > 0);
        return !(reachesBlack && reachesWhite);
    }

    private double sceneClue(boolean distances) {
        Thumbnail voters = new Thumbnail(stored);
        if (distances || zeroIsHole(DepthKind.NEAR_WHITE)) {
            voters.dropZeros();
        }
        return SceneClue.largerIsNearer(voters);
    }

    private double unit() {
        if (!Double.isNaN(origin.metresPerUnit())) {
            return origin.metresPerUnit();
        }
        return switch (type) {
            case UINT8 -> 0;
            case UINT16 -> 0.001;
            case FLOAT -> range.minVal >= 100 ? 0.001 : 1;
        };
    }

    private boolean zeroIsHole(DepthKind kind) {
        Patches patches = Patches.of(zeros);
        if (kind == DepthKind.DISTANCE) {
            // Sensors write integers, and lose whole windows too.
            return !patches.likeSky() || (type != SampleType.FLOAT && (patches.speckled() || patches.largest() < 0.2));
        }
        // Where 0 is a value, the values next to it occur too.
        double gap = 0.04 * (range.maxVal - range.minVal);
        boolean apart = range.minVal > Math.max(gap, type == SampleType.FLOAT ? 0 : 2) && range.maxVal > range.minVal;
        return apart && !patches.likeSky() && (patches.speckled() || patches.largest() < 0.05);
    }
}
