package dev.lensfx.internal.depth;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** Stored numbers, from {@code low} to {@code high}, that are no reading: they mark a hole or the sky. */
record Marker(double low, double high) {
    static final Marker NAN = of(Double.NaN);
    static final Marker ZERO = of(0);
    static final Marker INFINITY = of(Double.POSITIVE_INFINITY);
    static final Marker NEGATIVE = new Marker(Double.NEGATIVE_INFINITY, -Float.MIN_NORMAL);

    static Marker of(double value) {
        return new Marker(value, value);
    }

    Marker negated() {
        return new Marker(-high, -low);
    }

    boolean covers(double value) {
        return value >= low && value <= high;
    }

    /** 255 where the floats, which were stored in this type, hold it. */
    Mat in(MatScope mats, Mat floats, SampleType type) {
        Mat marked = mats.empty();
        if (Double.isNaN(low)) {
            Core.compare(floats, floats, marked, Core.CMP_EQ);
            return mats.not(marked);
        }
        // Debanding moves an 8-bit value by less than half a level.
        double slack = type == SampleType.UINT8 ? 0.4999 : 0;
        Core.bitwise_and(
                mats.where(floats, Core.CMP_GE, low - slack), mats.where(floats, Core.CMP_LE, high + slack), marked);
        return marked;
    }
}
