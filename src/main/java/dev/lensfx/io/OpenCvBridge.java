package dev.lensfx.io;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.OpenCvLoader;
import org.opencv.core.Mat;

/** Copies between pictures and OpenCV's matrices, which are grey, BGR or BGRA with 8-bit, 16-bit or float samples. */
public final class OpenCvBridge {
    private OpenCvBridge() {}

    /** Loads OpenCV's native library, for a program that makes a matrix before it has used lensfx. */
    public static void load() {
        OpenCvLoader.load();
    }

    /** Floats are taken as linear light, and integers as sRGB. The matrix stays the caller's. */
    public static Image toImage(Mat mat) {
        if (mat.empty() || mat.dims() != 2 || mat.channels() == 2 || mat.channels() > 4) {
            throw new IllegalArgumentException(
                    "a picture needs a matrix of two dimensions with 1, 3 or 4 channels, not " + mat);
        }
        MatScope.typeOf(mat);
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(mats.swapRedAndBlue(mat));
        }
    }

    /** The caller releases the matrix. */
    public static Mat toMat(Image picture) {
        try (MatScope mats = new MatScope()) {
            return mats.swapRedAndBlue(mats.of(picture)).clone();
        }
    }
}
