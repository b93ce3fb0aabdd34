package dev.lensfx.internal.depth;

import dev.lensfx.LensFxException;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.reading.Guess;
import dev.lensfx.internal.depth.reading.Origin;
import dev.lensfx.internal.depth.reading.Reading;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.depth.repair.Coverage;
import dev.lensfx.internal.depth.repair.EdgeRepair;
import dev.lensfx.internal.depth.repair.HoleFill;
import dev.lensfx.internal.depth.repair.MatteLayers;
import dev.lensfx.internal.depth.repair.Roughness;
import dev.lensfx.internal.depth.repair.Terraces;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.opencv.Strips;
import dev.lensfx.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/**
 * A depth map made ready for use: disparity without holes, in the picture's size.
 *
 * @param holes the share of pixels that had no reading
 * @param mended what was wrong with its edges; null if they were left alone
 * @param layers null without a matte
 */
public record Disparity(
        Image field,
        Reading reading,
        Span span,
        double holes,
        @Nullable Roughness mended,
        @Nullable MatteLayers layers) {
    /** The distance that is written for the sky, as renderers do. */
    private static final double FARTHEST = 1e10;

    /** A fixed range, in the units of the focus. */
    public record Range(double near, double far) {}

    /** What the user has chosen; {@code AUTO}, NaN and null leave the choice open. */
    public record Choices(
            DepthKind kind,
            double unit,
            Holes holes,
            @Nullable Range range,
            Repair repair,
            @Nullable Image picture) {
        public static final Choices OPEN = new Choices(DepthKind.AUTO, Double.NaN, Holes.AUTO, null, Repair.AUTO, null);
    }

    /** {@code model}, if given, supplies the reading and the range. */
    public static Disparity of(Image values, Origin origin, Choices choices, @Nullable Disparity model) {
        return of(new Guess(values, origin), choices, model);
    }

    /** For a map of which something may have been guessed already. */
    public static Disparity of(Guess guess, Choices choices, @Nullable Disparity model) {
        Image values = guess.values();
        Reading reading =
                model != null ? model.reading() : guess.reading(choices.kind(), choices.unit(), choices.holes());
        Strips.Mapped<Integer> converted = Strips.map(
                values.type() == SampleType.UINT8 ? Terraces.smoothed(values) : values,
                (mats, strip) -> convert(mats, strip, values.type(), reading));
        long missing = 0;
        for (int count : converted.findings()) {
            missing += count;
        }
        double holes = missing / ((double) values.width() * values.height());
        if (holes == 1) {
            throw new LensFxException(guess.origin().name() + " has no depth in it: every pixel is 0, NaN or infinite");
        }
        Image field = missing == 0 ? converted.picture() : HoleFill.filled(converted.picture());
        Range range = choices.range();
        Span span = range != null ? spanOf(range, reading) : model != null ? model.span() : Span.measure(field);
        if (range != null) {
            try (Mats mats = new Mats()) {
                field = Mats.toImage(mats.clamp(mats.of(field), span.far(), span.near()));
            }
        }
        Image picture = choices.picture();
        EdgeRepair fitted =
                picture == null ? new EdgeRepair(field, null) : EdgeRepair.of(field, span, picture, choices.repair());
        return new Disparity(fitted.field(), reading, span, holes, fitted.mended(), null);
    }

    /** With the outline of a matte of its size, if that has one. */
    public Disparity under(Coverage matte) {
        if (!matte.hasOutline()) {
            return this;
        }
        MatteLayers separated = new MatteLayers(field, matte);
        return new Disparity(separated.field(), reading, span, holes, mended, separated);
    }

    /** Under a matte's soft edge, that of the side which covers more. */
    public double at(int x, int y) {
        return layers != null && layers.covers(x, y) ? layers.depthAt(x, y) : field.sample(x, y, 0);
    }

    /** One line on how the map is read, and what was done to it. */
    public String describe() {
        return reading.describeKind() + ", " + String.join(" to ", describeRange())
                + (holes == 0 ? "" : ", " + Text.number(100 * holes, 2) + " % holes filled")
                + (mended == null ? "" : ", edges " + mended.describe() + " repaired")
                + (layers == null ? "" : ", outline from a matte");
    }

    private static Mat validPixels(Mats mats, Mat stored, Mat zeros, Reading reading) {
        double lowest = reading.kind() == DepthKind.DISTANCE ? 0 : -Float.MAX_VALUE;
        Mat valid = mats.within(stored, lowest, Float.MAX_VALUE);
        if (reading.infinityIsSky()) {
            Core.bitwise_or(valid, mats.where(stored, Core.CMP_GT, Float.MAX_VALUE), valid);
        }
        if (reading.zeroIsHole()) {
            Core.subtract(valid, zeros, valid);
        }
        return valid;
    }

    /** In place, with NaN for the holes. Returns how many those are. */
    private static int convert(Mats mats, Mat stored, SampleType type, Reading reading) {
        // Smoothing has moved an 8-bit value by less than a half.
        Mat zeros =
                type == SampleType.UINT8 ? mats.where(stored, Core.CMP_LT, 0.5) : mats.where(stored, Core.CMP_EQ, 0);
        // An integer is never negative, infinite or NaN.
        Mat holes = type == SampleType.FLOAT
                ? mats.not(validPixels(mats, stored, zeros, reading))
                : reading.zeroIsHole() ? zeros : null;
        double scale = reading.scale(type);
        if (reading.kind() == DepthKind.DISTANCE) {
            Core.divide(1 / scale, stored, stored);
            stored.setTo(Scalar.all(0), zeros);
        } else {
            stored.convertTo(stored, -1, reading.disparityOf(scale));
        }
        if (holes == null) {
            return 0;
        }
        stored.setTo(Scalar.all(Double.NaN), holes);
        return Core.countNonZero(holes);
    }

    private static Span spanOf(Range range, Reading reading) {
        if (reading.kind() == DepthKind.DISTANCE && Math.min(range.near(), range.far()) <= 0) {
            throw new IllegalArgumentException("a range of distances must lie above 0");
        }
        return Span.between(reading.disparityOf(range.near()), reading.disparityOf(range.far()));
    }

    /** The near and the far end of the range, as text. */
    public List<String> describeRange() {

        return List.of(
                reading.describeValue(reading.valueOf(span.near())),
                reading.describeValue(reading.valueOf(span.far())));
    }

    /** As a grey float picture in the units of the focus. */
    public Image toValues() {
        return Strips.map(field, (mats, strip) -> {
                    if (reading.kind() == DepthKind.DISTANCE) {
                        Core.divide(1, mats.clamp(strip, 1 / FARTHEST, Float.MAX_VALUE), strip);
                    } else {
                        strip.convertTo(strip, -1, reading.valueOf(1));
                    }
                    return 0;
                })
                .picture();
    }
}
