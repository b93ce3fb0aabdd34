package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.system.ByteSlice;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Changes of sample type and colour space on the host, for files that cannot hold a picture as it is. */
public final class ColourConversion {
    /** The entries of a look-up table. It is read by OpenCV's remap, which takes sides below 32,767. */
    private static final int ENTRIES = 255 * 128 + 1;

    private ColourConversion() {}

    public static Mat toSrgb(MatScope mats, Image picture, SampleType type) {
        return convert(mats, mats.of(picture), picture.metadata(), false, type);
    }

    /** To the given type, and to sRGB unless the picture keeps its colour space. */
    public static Mat convert(MatScope mats, Mat pixels, Metadata space, boolean keepsSpace, SampleType type) {
        SampleType own = MatScope.typeOf(pixels);
        ToneCurve curve = keepsSpace ? space.curve() : ToneCurve.SRGB;
        double[] matrix = keepsSpace ? null : toSrgb(space);
        if (matrix == null && own != SampleType.FLOAT && type != SampleType.FLOAT && curve.equals(space.curve())) {
            return own == type
                    ? pixels
                    : mats.convert(pixels, MatScope.depthOf(type), (double) type.white() / own.white(), 0);
        }
        Mat linear = toLinear(mats, pixels, space.curve());
        if (own != SampleType.FLOAT && !keepsSpace && space.curve().equals(HdrCurve.HLG)) {
            ToneMapping.applyHlgSystemGamma(linear);
        }
        linear = transformed(mats, linear, matrix);
        if (type == SampleType.FLOAT) {
            return linear;
        }
        if (space.curve().peak() > curve.peak()) {
            linear = mats.own(linear.clone());
            ToneMapping.rollOff(linear);
        }
        return toStored(mats, linear, curve, type);
    }

    /** In another type, and still in its own colour space. */
    public static Image toType(Image picture, SampleType type) {
        try (MatScope mats = new MatScope()) {
            Metadata own = picture.metadata();
            return MatScope.toImage(convert(mats, mats.of(picture), own, true, type))
                    .withMetadata(own);
        }
    }

    /** The matrix from a picture's linear RGB to sRGB's; null if it needs none. */
    public static double @Nullable [] toSrgb(Metadata space) {
        byte[] profile = space.profile();
        NamedColourSpace named = space.space();
        return profile != null
                ? new IccProfile(new ByteSlice(profile)).toSrgb()
                : named == null ? null : named.toSrgb();
    }

    /** A picture without a profile as floats with sRGB's primaries. Its curve still tells whether it is HDR. */
    public static Image toLinearSrgb(Image picture) {
        Metadata own = picture.metadata();
        return toFloats(picture, (mats, rows) -> convert(mats, rows, own, false, SampleType.FLOAT))
                .withMetadata(own.withSpace(own.curve(), null));
    }

    /** The floats of {@link #toLinearSrgb} with their light above white brought below it. */
    public static Image rolledOff(Image light) {
        Image ordinary = toFloats(light, (mats, rows) -> {
            ToneMapping.rollOff(rows);
            return rows;
        });
        return ordinary.withMetadata(light.metadata().withSpace(ToneCurve.SRGB, null));
    }

    private static Image toFloats(Image picture, BiFunction<MatScope, Mat, Mat> step) {
        return RowBands.map(
                picture,
                picture.channels(),
                SampleType.FLOAT,
                (mats, rows) -> step.apply(mats, mats.rowsOf(picture, rows.start, rows.end)));
    }

    /** Decodes, in place, floats that a file stores with a curve. */
    public static void linearise(Mat floats, ToneCurve curve) {
        int channels = floats.channels();
        float[] row = new float[floats.cols() * channels];
        double most = curve.peak() > 1 ? 1 : Double.POSITIVE_INFINITY;
        for (int y = 0; y < floats.rows(); y++) {
            floats.get(y, 0, row);
            for (int at = 0; at < row.length; at++) {
                if (at % channels < 3) {
                    row[at] = Math.copySign((float) curve.toLinear(Math.min(most, Math.abs(row[at]))), row[at]);
                }
            }
            floats.put(y, 0, row);
        }
    }

    private static Mat toLinear(MatScope mats, Mat pixels, ToneCurve curve) {
        SampleType type = MatScope.typeOf(pixels);
        if (type == SampleType.FLOAT) {
            return pixels;
        }
        Mat stored = mats.floats(pixels, 1.0 / type.white(), 0);
        return withAlphaOf(mats, stored, lookUp(mats, stored, curve::toLinear));
    }

    /** Linear floats clipped to 0..1 and encoded. */
    private static Mat toStored(MatScope mats, Mat linear, ToneCurve curve, SampleType type) {
        Mat roots = mats.own(linear.clone());
        Core.patchNaNs(roots, 0);
        Mat clipped = mats.clamp(roots, 0, 1);
        Core.sqrt(clipped, roots);
        Mat stored = withAlphaOf(mats, clipped, lookUp(mats, roots, root -> curve.toStored(root * root)));
        return mats.convert(stored, MatScope.depthOf(type), type.white(), 0);
    }

    /** Linear floats in the profile's primaries, in those of sRGB. Colours outside it get negative values. */
    public static Mat toSrgbPrimaries(MatScope mats, Mat linear, IccProfile profile) {
        return transformed(mats, linear, profile.toSrgb());
    }

    private static Mat transformed(MatScope mats, Mat linear, double @Nullable [] rows) {
        if (rows == null || linear.channels() == 1) {
            return linear;
        }
        Mat matrix = mats.own(Mat.eye(linear.channels(), linear.channels(), CvType.CV_64F));
        for (int row = 0; row < 3; row++) {
            matrix.put(row, 0, rows[3 * row], rows[3 * row + 1], rows[3 * row + 2]);
        }
        Mat result = mats.empty();
        Core.transform(linear, result, matrix);
        return result;
    }

    private static Mat withAlphaOf(MatScope mats, Mat source, Mat colour) {
        if (source.channels() == 4) {
            Core.insertChannel(mats.channel(source, 3), colour, 3);
        }
        return colour;
    }

    /** A function of values in 0..1, by interpolation in a table: OpenCV's own look-up takes only 8 bits. */
    private static Mat lookUp(MatScope mats, Mat unit, DoubleUnaryOperator function) {
        float[] values = new float[ENTRIES];
        for (int index = 0; index < ENTRIES; index++) {
            values[index] = (float) function.applyAsDouble(index / (ENTRIES - 1.0));
        }
        Mat table = mats.own(new Mat(1, ENTRIES, CvType.CV_32F));
        table.put(0, 0, values);
        Mat result = mats.floats(unit, ENTRIES - 1, 0);
        Mat all = mats.own(result.reshape(1, 1));
        Mat zeros = mats.own(Mat.zeros(1, ENTRIES, CvType.CV_32F));
        Mat found = mats.empty();
        for (int start = 0; start < all.cols(); start += ENTRIES) {
            Mat part = mats.own(all.colRange(start, Math.min(all.cols(), start + ENTRIES)));
            Imgproc.remap(
                    table,
                    found,
                    part,
                    mats.own(zeros.colRange(0, part.cols())),
                    Imgproc.INTER_LINEAR,
                    Core.BORDER_REPLICATE);
            found.copyTo(part);
        }
        return result;
    }
}
