package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Owns matrices and releases them when it closes, since the garbage collector does not see their size. Every method
 * that returns a matrix returns one that this scope owns, and leaves its arguments unchanged.
 */
public final class MatScope implements AutoCloseable {
    /** OpenCV's bindings count the bytes of one copy in an int. */
    private static final int BYTES_PER_COPY = 1 << 30;

    /** So many bytes stay in a core's cache. */
    private static final int CACHED_BYTES = 1 << 17;

    private final List<Mat> owned = new ArrayList<>();
    private final List<Runnable> releases = new ArrayList<>();

    public MatScope() {
        OpenCvLoader.load();
    }

    public <M extends Mat> M own(M mat) {
        owned.add(mat);
        return mat;
    }

    /** Runs when this scope closes, to free the memory that one of its matrices has borrowed from another library. */
    public void onClose(Runnable release) {
        releases.add(release);
    }

    public Mat empty() {
        return own(new Mat());
    }

    /** The samples as they are, in RGB order. */
    public Mat of(Image image) {
        return rowsOf(image, 0, image.height());
    }

    /** Like {@link #of}, from row {@code top} to just before {@code bottom}. */
    public Mat rowsOf(Image image, int top, int bottom) {
        Mat mat = own(new Mat(bottom - top, image.width(), CvType.makeType(depthOf(image.type()), image.channels())));
        Object array = Pixels.array(image);
        int rowSamples = image.width() * image.channels();
        int rowsPerCopy = rowsPerCopy(mat);
        for (int row = 0; row < mat.rows(); row += rowsPerCopy) {
            int count = Math.min(rowsPerCopy, mat.rows() - row) * rowSamples;
            int start = (top + row) * rowSamples;
            boolean all = count == image.samples().capacity();
            switch (image.type()) {
                case UINT8 -> mat.put(row, 0, (byte[]) array, start, count);
                case UINT16 ->
                    mat.put(row, 0, all ? (short[]) array : Arrays.copyOfRange((short[]) array, start, start + count));
                case FLOAT ->
                    mat.put(row, 0, all ? (float[]) array : Arrays.copyOfRange((float[]) array, start, start + count));
            }
        }
        return mat;
    }

    /** A copy of a matrix of 8-bit, 16-bit or float samples in RGB order. */
    public static Image toImage(Mat mat) {
        return copyInto(mat, Pixels.blank(mat.cols(), mat.rows(), mat.channels(), typeOf(mat)));
    }

    /** A copy of the samples of a matrix of floats. */
    public static float[] toFloats(Mat mat) {
        return (float[]) Pixels.array(toImage(mat));
    }

    /** Likewise of 8-bit samples. */
    public static byte[] toBytes(Mat mat) {
        return (byte[]) Pixels.array(toImage(mat));
    }

    /** Like {@link #toImage}, into a blank picture of the matrix's size and type, which it returns. */
    public static Image copyInto(Mat mat, Image image) {
        if (mat.rows() <= rowsPerCopy(mat)) {
            read(mat, 0, Pixels.array(image));
        } else {
            copyRows(mat, image, 0);
        }
        return image;
    }

    /** Copies a matrix into a picture of its width and type, from the row {@code top} on. */
    public static void copyRows(Mat mat, Image image, int top) {
        // One small array for all parts, where a copy of the matrix would need fresh memory.
        int rows = (int) Math.min(mat.rows(), Math.max(1, CACHED_BYTES / (mat.cols() * mat.elemSize())));
        int rowSamples = mat.cols() * mat.channels();
        Object part = Pixels.array(Pixels.blank(mat.cols(), rows, mat.channels(), image.type()));
        for (int row = 0; row < mat.rows(); row += rows) {
            read(mat, row, part);
            System.arraycopy(
                    part,
                    0,
                    Pixels.array(image),
                    (top + row) * rowSamples,
                    Math.min(rows, mat.rows() - row) * rowSamples);
        }
    }

    /** Fills an array from a row on, as far as the matrix goes. */
    private static void read(Mat mat, int row, Object array) {
        switch (typeOf(mat)) {
            case UINT8 -> mat.get(row, 0, (byte[]) array);
            case UINT16 -> mat.get(row, 0, (short[]) array);
            case FLOAT -> mat.get(row, 0, (float[]) array);
        }
    }

    private static int rowsPerCopy(Mat mat) {
        return (int) Math.max(1, BYTES_PER_COPY / (mat.cols() * mat.elemSize()));
    }

    public static int depthOf(SampleType type) {
        return switch (type) {
            case UINT8 -> CvType.CV_8U;
            case UINT16 -> CvType.CV_16U;
            case FLOAT -> CvType.CV_32F;
        };
    }

    public static SampleType typeOf(Mat mat) {
        return switch (mat.depth()) {
            case CvType.CV_8U -> SampleType.UINT8;
            case CvType.CV_16U -> SampleType.UINT16;
            case CvType.CV_32F -> SampleType.FLOAT;
            default ->
                throw new IllegalArgumentException(
                        "a picture has 8-bit, 16-bit or float samples, not " + CvType.typeToString(mat.type()));
        };
    }

    /** Between OpenCV's BGR and RGB, either way. A grey matrix is returned itself. */
    public Mat swapRedAndBlue(Mat mat) {
        if (mat.channels() == 1) {
            return mat;
        }
        return recolour(mat, mat.channels() == 4 ? Imgproc.COLOR_BGRA2RGBA : Imgproc.COLOR_BGR2RGB);
    }

    public Mat recolour(Mat mat, int conversion) {
        Mat result = empty();
        Imgproc.cvtColor(mat, result, conversion);
        return result;
    }

    /** {@code scale * mat + offset}, as floats. */
    public Mat floats(Mat mat, double scale, double offset) {
        return convert(mat, CvType.CV_32F, scale, offset);
    }

    /** {@code scale * mat + offset}, rounded and clipped to the given depth. */
    public Mat convert(Mat mat, int depth, double scale, double offset) {
        Mat result = empty();
        mat.convertTo(result, depth, scale, offset);
        return result;
    }

    public Mat channel(Mat mat, int index) {
        Mat result = empty();
        Core.extractChannel(mat, result, index);
        return result;
    }

    public Mat merge(List<Mat> channels) {
        Mat result = empty();
        Core.merge(channels, result);
        return result;
    }

    public Mat resize(Mat mat, Size size, int interpolation) {
        Mat result = empty();
        Imgproc.resize(mat, result, size, 0, 0, interpolation);
        return result;
    }

    /** 255 where the comparison, one of {@code Core.CMP_*}, holds. */
    public Mat where(Mat mat, int comparison, double value) {
        Mat result = empty();
        Core.compare(mat, Scalar.all(value), result, comparison);
        return result;
    }

    /** 255 where low ≤ value ≤ high, which NaN never is. */
    public Mat within(Mat mat, double low, double high) {
        Mat result = empty();
        Core.inRange(mat, Scalar.all(low), Scalar.all(high), result);
        return result;
    }

    public Mat and(Mat mask, Mat other) {
        Mat result = empty();
        Core.bitwise_and(mask, other, result);
        return result;
    }

    public Mat not(Mat mask) {
        Mat result = empty();
        Core.bitwise_not(mask, result);
        return result;
    }

    public Mat clamp(Mat mat, double low, double high) {
        Mat result = empty();
        Core.max(mat, Scalar.all(low), result);
        Core.min(result, Scalar.all(high), result);
        return result;
    }

    /** {@link Ramp#at} for each value, after it is multiplied by {@code scale}. */
    public Mat ramp(Mat mat, double scale, Ramp ramp) {
        double slope = 1.0 / (ramp.to() - ramp.from());
        Mat result = floats(mat, scale * slope, -ramp.from() * slope);
        Imgproc.threshold(result, result, 0, 0, Imgproc.THRESH_TOZERO);
        Imgproc.threshold(result, result, 1, 0, Imgproc.THRESH_TRUNC);
        return result;
    }

    /** Of each pixel's first three channels. */
    public Mat darkest(Mat colours) {
        Mat result = channel(colours, 0);
        Core.min(result, channel(colours, 1), result);
        Core.min(result, channel(colours, 2), result);
        return result;
    }

    public Mat abs(Mat mat) {
        Mat result = empty();
        Core.absdiff(mat, Scalar.all(0), result);
        return result;
    }

    public Mat multiply(Mat a, Mat b) {
        Mat result = empty();
        Core.multiply(a, b, result);
        return result;
    }

    public Mat divide(Mat a, Mat b) {
        Mat result = empty();
        Core.divide(a, b, result);
        return result;
    }

    /** {@code aWeight * a + bWeight * b}. */
    public Mat sum(Mat a, double aWeight, Mat b, double bWeight) {
        Mat result = empty();
        Core.addWeighted(a, aWeight, b, bWeight, 0, result);
        return result;
    }

    @Override
    public void close() {
        for (Mat mat : owned) {
            mat.release();
        }
        owned.clear();
        releases.forEach(Runnable::run);
        releases.clear();
    }
}
