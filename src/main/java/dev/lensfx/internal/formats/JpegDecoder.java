package dev.lensfx.internal.formats;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import java.util.List;
import org.opencv.core.Mat;

/** Chooses the decoder for a JPEG's pixels: in strips on all cores, OpenCV's, or Java's for CMYK with a profile. */
final class JpegDecoder {
    private static final int APP14 = 0xee;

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
        List<JpegSegments.Segment> adobe = jpeg.segments(APP14, "Adobe");
        boolean ycc = !adobe.isEmpty() && adobe.get(0).content().u8(6) == 2;
        return ImageIoDecoder.cmykJpeg(mats, picture, profile, !adobe.isEmpty(), ycc);
    }
}
