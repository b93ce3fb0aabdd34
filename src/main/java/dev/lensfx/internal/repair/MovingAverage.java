package dev.lensfx.internal.repair;

/** Box filters for a series of values along a {@link Contour}. */
final class MovingAverage {
    private MovingAverage() {}

    /** The mean of up to {@code reach} values on each side. Near an end the window is cut off. */
    static float[] of(float[] values, int reach) {
        return filter(values, reach, false);
    }

    /** Near an end the window shrinks on both sides, so that a linear series stays as it is. */
    static float[] centred(float[] values, int reach) {
        return filter(values, reach, true);
    }

    private static float[] filter(float[] values, int reach, boolean centred) {
        int count = values.length;
        double[] sums = new double[count + 1];
        for (int index = 0; index < count; index++) {
            sums[index + 1] = sums[index] + values[index];
        }
        float[] means = new float[count];
        for (int index = 0; index < count; index++) {
            int side = centred ? Math.min(reach, Math.min(index, count - 1 - index)) : reach;
            int from = Math.max(0, index - side);
            int to = Math.min(count, index + side + 1);
            means[index] = (float) ((sums[to] - sums[from]) / (to - from));
        }
        return means;
    }
}
