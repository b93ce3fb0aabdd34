package dev.lensfx.internal.depth.reading;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.opencv.Strips;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/**
 * The range of a map's readings, and the markers that its numbers show whatever they mean. A marker is a value at either
 * end that lies apart from all others, and whose pixels are not shaped like a thing.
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
            Predicate<Marker> scattered = marker -> regions.apply(marker).areScattered() && specks.add(marker);
            MinMax readings = ends;
            MinMax aboveLeast = new MinMax(inner.min(), ends.max());
            boolean onlyNegative = ends.min() < 0 && inner.min() > 0 && inner.min() < ends.max();
            if (onlyNegative || (isApart(ends.min(), aboveLeast, type) && scattered.test(Marker.of(ends.min())))) {
                markers.add(Marker.of(ends.min()));
                readings = aboveLeast;
            }
            MinMax belowMost = new MinMax(readings.min(), inner.max());
            if (isApart(ends.max(), belowMost, type) && scattered.test(Marker.of(ends.max()))) {
                markers.add(Marker.of(ends.max()));
                readings = belowMost;
            }
            if (all.hasZero() && isApart(0, readings, type)) {
                MarkerRegions zeros = regions.apply(Marker.ZERO);
                if (zeros.hangAboveTheGround() || zeros.areSmall()) {
                    markers.add(Marker.ZERO);
                }
                if (zeros.areSmall() && !zeros.hangAboveTheGround()) {
                    specks.add(Marker.ZERO);
                }
            }
            // A renderer's sky is never a hole, but a sensor's 65535 may have been saved as a float.
            Marker top = type == SampleType.FLOAT ? Marker.of(SampleType.UINT16.white()) : topOf(type);
            if (all.hasTop()
                    && isApart(top.low(), readings, type)
                    && (scattered.test(top) || regions.apply(top).hangAboveTheGround())) {
                markers.add(top);
            }
            return new ValueStats(readings, all.hasZero(), all.hasTop(), markers, specks);
        }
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
