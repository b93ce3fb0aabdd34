package dev.lensfx.internal.depth.reading;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.List;
import java.util.Locale;
import org.opencv.core.Core;

/** Decides what neither the user nor the file has said about a map. docs/depth.md states the rules. */
public final class Guess {
    private static final List<String> NEAR_WHITE_WORDS =
            List.of("disp", "disps", "disparity", "inv", "inverse", "invdepth", "midas", "dpt");
    private static final List<String> NEAR_BLACK_WORDS = List.of("mist", "zdepth", "distance", "metric", "mm");
    /** How clearly the scene must speak to overturn what is usual for a type of file. */
    private static final double CLEAR_SCENE = 0.25;
    /** Half floats end here, and renderers store their sky at this or more. */
    static final double SKY = 65504;

    private final Image values;
    private final SampleType type;
    private final Origin origin;
    private final Census census;
    private final Extremes range;

    public Guess(Image values, Origin origin) {
        this.values = values;
        this.type = values.type();
        this.origin = origin;
        this.census = Census.of(values);
        this.range = census.ordinary();
    }

    /** Fills in what is {@code AUTO} or NaN. */
    public Reading reading(DepthKind givenKind, double givenUnit, Holes givenHoles) {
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
                        || (census.hasInfinity()
                                && Patches.of(values, Core.CMP_GT, Float.MAX_VALUE)
                                        .likeSky()));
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
        boolean hasSky = type == SampleType.FLOAT && range.max() < SKY / 2 && census.hasTop();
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
        if (type == SampleType.UINT8 || range.max() <= 0 || range.min() < 0) {
            return false;
        }
        double white = type.white();
        boolean reachesBlack = range.min() < 0.02 * white || census.hasZero();
        if (type == SampleType.FLOAT) {
            return !(reachesBlack && range.max() > 0.98 && range.max() <= 1);
        }
        // A lone 65535 far above all other values marks the sky.
        boolean reachesWhite = range.max() > 0.98 * white || (range.max() > 0.25 * white && census.hasTop());
        return !(reachesBlack && reachesWhite);
    }

    private double sceneClue(boolean distances) {
        Thumbnail voters = new Thumbnail(values);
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
            case FLOAT -> range.min() >= 100 ? 0.001 : 1;
        };
    }

    private boolean zeroIsHole(DepthKind kind) {
        Patches patches = census.hasZero() ? Patches.of(values, Core.CMP_EQ, 0) : Patches.NONE;
        if (kind == DepthKind.DISTANCE) {
            // Sensors write integers, and lose whole windows too.
            return !patches.likeSky() || (type != SampleType.FLOAT && (patches.speckled() || patches.largest() < 0.2));
        }
        // Where 0 is a value, the values next to it occur too.
        double gap = 0.04 * (range.max() - range.min());
        boolean apart = range.min() > Math.max(gap, type == SampleType.FLOAT ? 0 : 2) && range.max() > range.min();
        return apart && !patches.likeSky() && (patches.speckled() || patches.largest() < 0.05);
    }
}
