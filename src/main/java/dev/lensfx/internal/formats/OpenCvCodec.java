package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Strips;
import dev.lensfx.internal.system.MalformedFileException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.imgcodecs.Imgcodecs;

/** OpenCV's codecs, in RGB order and on bytes: its own file access fails on some paths that are not ASCII. */
final class OpenCvCodec {

    private OpenCvCodec() {}

    static Mat decode(MatScope mats, byte[] file) {
        Mat bytes = mats.own(new Mat(1, file.length, CvType.CV_8U));
        bytes.put(0, 0, file);

        Mat pixels = mats.own(Imgcodecs.imdecode(bytes, Imgcodecs.IMREAD_UNCHANGED));
        bytes.release();
        if (pixels.empty()) {
            throw new MalformedFileException(
                    "its pixels cannot be decoded: it is truncated, damaged, or a rare variant of its format");
        }
        if (pixels.channels() >= 3) {
            Strips.swapRedAndBlue(pixels);
        }
        return pixels;
    }

    static byte[] encode(MatScope mats, String extension, Mat pixels, int... parameters) {
        MatOfByte bytes = mats.own(new MatOfByte());
        if (!Imgcodecs.imencode(
                "." + extension, mats.swapRedAndBlue(pixels), bytes, mats.own(new MatOfInt(parameters)))) {
            throw new LensFxException("OpenCV cannot encode this picture as ." + extension);
        }
        return bytes.toArray();
    }
}
