package dev.lensfx.internal.formats;

/** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. Java has the conversion from version 20 on. */
final class HalfFloat {
    private static final int LARGEST = 0x7bff;
    private static final int INFINITY = 0x7c00;
    private static final int NAN = 0x7e00;

    private HalfFloat() {}

    /** Rounds to the nearest, and a tie to the even one. A finite number stays finite: it is clipped at 65504. */
    static short of(float value) {
        int bits = Float.floatToRawIntBits(value);
        int sign = bits >>> 16 & 0x8000;
        int magnitude = bits & 0x7fffffff;
        if (!Float.isFinite(value)) {
            return (short) (sign | (Float.isNaN(value) ? NAN : INFINITY));
        }
        if (Math.abs(value) < 0x1p-14f) {
            return (short) (sign | (int) Math.rint(Math.abs(value) * 0x1p24));
        }
        // The exponent's bias is 127 in a float and 15 here, and 13 bits of the fraction go.
        int rebiased = magnitude - ((127 - 15) << 23);
        return (short) (sign | Math.min(LARGEST, (rebiased + 0xfff + (rebiased >> 13 & 1)) >> 13));
    }

    static float toFloat(int bits) {
        int magnitude = (bits & 0x7fff) << 13;
        // The factor mends the exponent's bias, also for subnormal halves.
        float value = (bits & INFINITY) == INFINITY
                ? Float.intBitsToFloat(0x7f800000 | magnitude)
                : Float.intBitsToFloat(magnitude) * 0x1p112f;
        return (bits & 0x8000) == 0 ? value : -value;
    }
}
