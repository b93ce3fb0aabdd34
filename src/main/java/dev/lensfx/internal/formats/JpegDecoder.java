package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import org.opencv.core.Mat;

/** Chooses the decoder for a JPEG's pixels: in strips on all cores, OpenCV's, or Java's for CMYK with a profile. */
final class JpegDecoder {

    private JpegDecoder() {}

    static Mat decode(MatScope mats, JpegSegments jpeg) {
        ParallelJpegDecoder strips = ParallelJpegDecoder.of(jpeg);
        if (strips != null) {
            return strips.decode(mats);
        }
        byte[] picture = jpeg.file().slice(0, jpeg.length()).toArray();
        ByteSlice profile = jpeg.header().profile();
        if (jpeg.components() != 4 || profile == null || !profile.has(16, "CMYK")) {
            return OpenCvCodec.decode(mats, picture);
        }
        ByteSlice adobe = jpeg.first(JpegLabel.ADOBE);
        return ImageIoDecoder.cmykJpeg(mats, picture, profile, adobe != null, adobe != null && adobe.u8(6) == 2);
    }
}
