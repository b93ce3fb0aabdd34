package dev.lensfx.internal.depth.reading;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.opencv.Strips;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/**
 * Which numbers a map stores.
 *
 * @param ordinary the range of those that are none of the markers
 * @param hasTop whether any is the largest integer of its type, or a finite float from {@link Guess#SKY} on
 */
record Census(Extremes ordinary, boolean hasZero, boolean hasTop, boolean hasInfinity) {
    static Census of(Image values) {
        List<Census> strips = Strips.survey(values, (mats, strip) -> of(mats, strip, values.type()));
        Census all = strips.get(0);
        for (Census strip : strips) {
            all = new Census(
                    all.ordinary.and(strip.ordinary),
                    all.hasZero || strip.hasZero,
                    all.hasTop || strip.hasTop,
                    all.hasInfinity || strip.hasInfinity);
        }
        return new Census(all.ordinary.orZero(), all.hasZero, all.hasTop, all.hasInfinity);
    }

    private static Census of(Mats mats, Mat stored, SampleType type) {
        double top = type == SampleType.FLOAT ? Guess.SKY : type.white();
        if (type != SampleType.FLOAT) {
            Extremes all = Extremes.of(stored);
            if (all.min() > 0 && all.max() < top) {
                return new Census(all, false, false, false);
            }
        }
        Mat zeros = mats.where(stored, Core.CMP_EQ, 0);
        Mat ordinary = mats.within(stored, -Float.MAX_VALUE, top - 1);
        boolean nothingAbove = Core.countNonZero(ordinary) == stored.total();
        Core.subtract(ordinary, zeros, ordinary);
        return new Census(
                Extremes.of(stored, ordinary),
                Core.countNonZero(zeros) > 0,
                !nothingAbove && Core.countNonZero(mats.within(stored, top, Float.MAX_VALUE)) > 0,
                !nothingAbove && Core.countNonZero(mats.where(stored, Core.CMP_GT, Float.MAX_VALUE)) > 0);
    }
}
