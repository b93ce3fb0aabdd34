package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MinMax;
import dev.lensfx.internal.pixels.Strips;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/**
 * The range of a map's readings, and the markers that its numbers show whatever they mean. A marker is a value at
 * either end that lies apart from all others, and whose pixels are not shaped like a thing.
 *
 * @param readings the range without the markers, 0 and the top value
 * @param hasTop whether the top value occurs: the type's largest integer, or a float as large as {@link #SKY}
 * @param specks those of the markers that are scattered over the map
 */
record ValueStats(MinMax readings, boolean hasZero, boolean hasTop, List<Marker> markers, List<Marker> specks) {
    /** The largest half float. Renderers store their sky at this distance or more. */
    static final double SKY = 65504;

    /** A value lies apart if the gap to the others is this share of their range. */
    private static final double GAP = 0.04;

    /** From this gap on, in ranges of the others, no scene would have left it. */
    private static final double REMOTE = 3;

    private record Survey(MinMax range, boolean hasZero, boolean hasTop) {}

    static Marker topOf(SampleType type) {
        return type == SampleType.FLOAT ? new Marker(SKY, Float.MAX_VALUE) : Marker.of(type.white());
    }

    static ValueStats of(Image values) {
        SampleType type = values.type();
        float limit = Math.nextDown((float) topOf(type).low());
        Survey all = survey(values, -limit, limit);
        MinMax ends = all.range().orZero();
        MinMax inner = survey(values, Math.nextUp((float) ends.min()), Math.nextDown((float) ends.max()))
                .range();
        List<Marker> markers = new ArrayList<>();
        List<Marker> specks = new ArrayList<>();
        try (MatScope mats = new MatScope()) {
            Function<Marker, MarkerRegions> regions =
                    marker -> new MarkerRegions(mats, marker.in(mats, mats.floats(mats.of(values), 1, 0), type));
            // A far wall that shows through a window lies apart too, so only an odd number needs no specks to be a
            // marker.
            BiPredicate<Marker, MinMax> isSpecks = (marker, others) -> {
                if (!isApart(marker.low(), others, type)) {
                    return false;
                }
                MarkerRegions found = regions.apply(marker);
                boolean odd = type == SampleType.FLOAT
                        ? marker.low() < 0 && others.max() > 0 && isRemote(marker, others)
                        : type == SampleType.UINT16
                                && (isRemote(marker, others) || Integer.bitCount((int) marker.low() + 1) == 1);
                return (found.areScattered()
                                || (odd && (found.areSmall() || found.touchTheTop()) && !found.areLikeSky(false)))
                        && specks.add(marker);
            };
            MinMax readings = ends;
            MinMax aboveLeast = new MinMax(inner.min(), ends.max());
            boolean onlyNegative = ends.min() < 0 && inner.min() > 0 && inner.min() < ends.max();
            if (onlyNegative || isSpecks.test(Marker.of(ends.min()), aboveLeast)) {
                markers.add(Marker.of(ends.min()));
                readings = aboveLeast;
            }
            MinMax belowMost = new MinMax(readings.min(), inner.max());
            if (isSpecks.test(Marker.of(ends.max()), belowMost)) {
                markers.add(Marker.of(ends.max()));
                readings = belowMost;
            }
            if (all.hasZero() && isApart(0, readings, type)) {
                MarkerRegions zeros = regions.apply(Marker.ZERO);
                boolean sky = zeros.hangAboveTheGround();
                if (sky || (zeros.areSmall() && specks.add(Marker.ZERO))) {
                    markers.add(Marker.ZERO);
                }
            }
            // A renderer's sky is never a hole, but a sensor's 65535 may have been saved as a float.
            Marker top = type == SampleType.FLOAT ? Marker.of(SampleType.UINT16.white()) : topOf(type);
            if (all.hasTop()
                    && isApart(top.low(), readings, type)
                    && (isSpecks.test(top, readings) || regions.apply(top).hangAboveTheGround())) {
                markers.add(top);
            }
            return new ValueStats(readings, all.hasZero(), all.hasTop(), markers, specks);
        }
    }

    private static boolean isRemote(Marker marker, MinMax others) {
        return Math.max(others.min() - marker.low(), marker.low() - others.max())
                > REMOTE * (others.max() - others.min());
    }

    /**
     * Whether a marker could as well be a flat thing in front, such as an awning or snow, if it lies at the near end. A
     * 0 could in a painted map, which has 8 bits.
     */
    boolean mayBeAThing(Marker marker, SampleType type) {
        if (marker.equals(Marker.ZERO)) {
            return type == SampleType.UINT8 && !specks.contains(marker);
        }
        return type == SampleType.UINT8 || !(isRemote(marker, readings) || marker.low() * readings.max() < 0);
    }

    private static boolean isApart(double value, MinMax others, SampleType type) {
        double gap = Math.max(GAP * (others.max() - others.min()), type == SampleType.FLOAT ? 0 : 2);
        return others.max() > others.min() && (value < others.min() - gap || value > others.max() + gap);
    }

    /** The range is of the values from {@code low} to {@code high}, without 0. */
    private static Survey survey(Image values, float low, float high) {
        double top = topOf(values.type()).low();
        List<Survey> strips = Strips.survey(values, (mats, strip) -> {
            MinMax all = MinMax.of(strip);
            if (values.type() != SampleType.FLOAT && all.min() >= Math.max(1, low) && all.max() <= high) {
                return new Survey(all, false, false);
            }
            Mat zeros = mats.where(strip, Core.CMP_EQ, 0);
            Mat within = mats.within(strip, low, high);
            Core.subtract(within, zeros, within);
            return new Survey(
                    MinMax.of(strip, within),
                    Core.countNonZero(zeros) > 0,
                    Core.countNonZero(mats.within(strip, top, Float.MAX_VALUE)) > 0);
        });
        return new Survey(
                MinMax.ofAll(strips.stream().map(Survey::range).toList()),
                strips.stream().anyMatch(Survey::hasZero),
                strips.stream().anyMatch(Survey::hasTop));
    }

    /** Whether all readings lie below zero. */
    boolean isNegative() {
        return readings.max() < 0;
    }

    /** The range of the readings without their sign, if they share one. */
    MinMax sizes() {
        return isNegative() ? new MinMax(-readings.max(), -readings.min()) : readings;
    }
}
