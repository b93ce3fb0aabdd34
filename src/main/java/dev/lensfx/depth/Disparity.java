package dev.lensfx.depth;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.opencv.Mats;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/**
 * A depth map made ready for use: disparity without holes, in the picture's size.
 *
 * @param holes the share of pixels that had no reading
 */
record Disparity(Image field, Reading reading, Span span, double holes) {
    /** A fixed range, in the units of the focus. */
    record Range(double near, double far) {}

    /** What the user has chosen; {@code AUTO}, NaN and null leave the choice open. */
    record Choices(
            DepthKind kind,
            double unit,
            Holes holes,
            @Nullable Range range,
            @Nullable Image picture) {}

    /** {@code model}, if given, supplies the reading and the range. */
    static Disparity of(Image values, Origin origin, Choices choices, @Nullable Disparity model) {
        try (Mats mats = new Mats()) {
            Mat raw = mats.of(values);
            Mat stored = values.type() == SampleType.UINT8 ? Terraces.smoothed(mats, raw) : mats.floats(raw, 1, 0);
            Reading reading = model != null
                    ? model.reading()
                    : new Guess(
                                    mats,
                                    values.type() == SampleType.UINT8 ? mats.floats(raw, 1, 0) : stored,
                                    values.type(),
                                    origin)
                            .reading(choices.kind(), choices.unit(), choices.holes());
            Mat zeros = mats.where(raw, Core.CMP_EQ, 0);
            Mat valid = validPixels(mats, stored, zeros, reading);
            int readings = Core.countNonZero(valid);
            if (readings == 0) {
                throw new LensFxException(origin.name() + " has no depth in it: every pixel is 0, NaN or infinite");
            }
            Mat disparity = convert(stored, zeros, values.type(), reading);
            if (readings < valid.total()) {
                HoleFill.fill(disparity, valid);
            }
            Range range = choices.range();
            Span span = range != null ? spanOf(range, reading) : model != null ? model.span() : Span.measure(disparity);
            if (range != null) {
                disparity = mats.clamp(disparity, span.far(), span.near());
            }
            Image picture = choices.picture();
            if (picture != null) {
                disparity = Enlargement.fit(mats, disparity, span, picture);
            }
            return new Disparity(Mats.toImage(disparity), reading, span, 1 - (double) readings / valid.total());
        }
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

    /** In place. */
    private static Mat convert(Mat stored, Mat zeros, SampleType type, Reading reading) {
        double scale = reading.scale(type);
        if (reading.kind() == DepthKind.DISTANCE) {
            Core.divide(1 / scale, stored, stored);
            stored.setTo(Scalar.all(0), zeros);
        } else {
            stored.convertTo(stored, -1, reading.disparityOf(scale));
        }
        return stored;
    }

    private static Span spanOf(Range range, Reading reading) {
        if (reading.kind() == DepthKind.DISTANCE && Math.min(range.near(), range.far()) <= 0) {
            throw new IllegalArgumentException("a range of distances must lie above 0");
        }
        return Span.between(reading.disparityOf(range.near()), reading.disparityOf(range.far()));
    }
}
