package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.EmbeddedDepth;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.Message;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/**
 * Repairs 16-bit maps whose two bytes are swapped, or whose bits are rotated as in the SUN RGB-D data set. It samples a
 * few rows, so a correct map costs next to nothing.
 */
final class BitOrderRepair {
    private static final int ROWS = 32;

    /** With fewer different values, any pattern may be chance. */
    private static final int FEWEST_VALUES = 64;

    /** Swapping the bytes must reduce the roughness to less than this share. */
    private static final double SMOOTHER = 0.4;

    private BitOrderRepair() {}

    static EmbeddedDepth repair(MatScope mats, EmbeddedDepth found) {
        Mat values = found.values();
        if (values.type() != CvType.CV_16UC1) {
            return found;
        }
        short[] samples = readings(values);
        boolean[] seen = new boolean[1 << Short.SIZE];
        int[] byLowBits = new int[16];
        int different = 0;
        for (short stored : samples) {
            int sample = stored & 0xffff;
            if (!seen[sample]) {
                seen[sample] = true;
                byLowBits[sample & 15]++;
                different++;
            }
        }
        if (different < FEWEST_VALUES) {
            return found;
        }
        DepthMetadata origin = found.origin();
        if (roughness(withBytesSwapped(samples)) < SMOOTHER * roughness(samples)) {
            return new EmbeddedDepth(
                    changed(mats, values, BitOrderRepair::swapped),
                    origin.warning(origin.name()
                            + " has the two bytes of each value swapped; they are read the other way round"));
        }
        // SUN RGB-D rotates millimetres left by 3 bits. So bit 3 varies freely and bits 1 and 2 are clear.
        // Bit 0 is set only from 8.192 m on.
        int near = byLowBits[0] + byLowBits[8];
        int far = byLowBits[1] + byLowBits[9];
        if (near + far < different || far > near || Math.min(byLowBits[0], byLowBits[8]) < near / 4) {
            return found;
        }
        String seems = origin.name() + " seems to hold millimetres rotated by 3 bits, as in SUN RGB-D; ";
        Mat lowest = mats.empty();
        Core.bitwise_and(values, mats.own(new Mat(values.size(), values.type(), Scalar.all(7))), lowest);
        if (Core.countNonZero(lowest) > 0) {
            return new EmbeddedDepth(
                    changed(mats, values, BitOrderRepair::rotated), origin.warning(seems + "they are rotated back"));
        }
        // The values stay, for a user who knows their unit.
        return new EmbeddedDepth(
                values,
                origin.stating(origin.kind(), 0.001 / 8, origin.holes())
                        .warning(Message.of(
                                seems + "8000 count as a metre unless ",
                                Message.option("depth-unit", "DepthMap.unit"),
                                " says otherwise")));
    }

    /** The values of some rows, without 0 and 65535, which mark holes and the sky. */
    private static short[] readings(Mat values) {
        int rows = Math.min(ROWS, values.rows());
        short[] row = new short[values.cols()];
        short[] samples = new short[rows * row.length];
        int count = 0;
        for (int index = 0; index < rows; index++) {
            values.get((int) ((index + 0.5) * values.rows() / rows), 0, row);
            for (short value : row) {
                if (value != 0 && value != -1) {
                    samples[count++] = value;
                }
            }
        }
        return Arrays.copyOf(samples, count);
    }

    /** The mean step between neighbours, divided by the mean absolute deviation so that the scale does not matter. */
    private static double roughness(short[] values) {
        try (MatScope mats = new MatScope()) {
            Mat row = mats.floats(mats.of(Pixels.adopt(values.length, 1, 1, ShortBuffer.wrap(values))), 1, 0);
            Mat later = mats.own(row.colRange(1, values.length));
            double steps = Core.norm(later, mats.own(row.colRange(0, values.length - 1)), Core.NORM_L1);
            return steps / Core.norm(mats.floats(later, 1, -Core.mean(row).val[0]), Core.NORM_L1);
        }
    }

    private static short[] withBytesSwapped(short[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * values.length);
        bytes.order(ByteOrder.BIG_ENDIAN).asShortBuffer().put(values);
        short[] swapped = new short[values.length];
        bytes.order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(swapped);
        return swapped;
    }

    private static Mat changed(MatScope mats, Mat values, IntUnaryOperator order) {
        Image copy = MatScope.toImage(values);
        short[] all = (short[]) Pixels.array(copy);
        for (int index = 0; index < all.length; index++) {
            all[index] = (short) order.applyAsInt(Short.toUnsignedInt(all[index]));
        }
        return mats.of(copy);
    }

    private static int swapped(int value) {
        return (value >> 8 | value << 8) & 0xffff;
    }

    private static int rotated(int value) {
        return (value >> 3 | value << 13) & 0xffff;
    }
}
