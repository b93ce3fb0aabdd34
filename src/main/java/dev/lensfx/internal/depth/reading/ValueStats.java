package dev.lensfx.internal.depth.reading;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.opencv.Strips;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/**
 * The range of a map's stored numbers, and which marker values occur among them.
 *
 * @param ordinary the range without the markers: 0, the top value, infinity and NaN
 * @param hasTop whether the top value occurs: the type's largest integer, or a finite float of at least
 *     {@link DepthKindDetector#SKY}
 */
record ValueStats(MinMax ordinary, boolean hasZero, boolean hasTop, boolean hasInfinity) {
    static ValueStats of(Image values) {
        List<ValueStats> strips = Strips.survey(values, (mats, strip) -> of(mats, strip, values.type()));
        ValueStats all = strips.get(0);
        for (ValueStats strip : strips) {
            all = new ValueStats(
                    all.ordinary.and(strip.ordinary),
                    all.hasZero || strip.hasZero,
                    all.hasTop || strip.hasTop,
                    all.hasInfinity || strip.hasInfinity);
        }
        return new ValueStats(all.ordinary.orZero(), all.hasZero, all.hasTop, all.hasInfinity);
    }

    private static ValueStats of(MatScope mats, Mat stored, SampleType type) {
        double top = type == SampleType.FLOAT ? DepthKindDetector.SKY : type.white();
        if (type != SampleType.FLOAT) {
            MinMax all = MinMax.of(stored);
            if (all.min() > 0 && all.max() < top) {
                return new ValueStats(all, false, false, false);
            }
        }
        Mat zeros = mats.where(stored, Core.CMP_EQ, 0);
        Mat ordinary = mats.within(stored, -Float.MAX_VALUE, top - 1);
        boolean nothingAbove = Core.countNonZero(ordinary) == stored.total();
        Core.subtract(ordinary, zeros, ordinary);
        return new ValueStats(
                MinMax.of(stored, ordinary),
                Core.countNonZero(zeros) > 0,
                !nothingAbove && Core.countNonZero(mats.within(stored, top, Float.MAX_VALUE)) > 0,
                !nothingAbove && Core.countNonZero(mats.where(stored, Core.CMP_GT, Float.MAX_VALUE)) > 0);
    }
}
