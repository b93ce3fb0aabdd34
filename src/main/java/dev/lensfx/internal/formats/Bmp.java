package dev.lensfx.internal.formats;

import dev.lensfx.internal.colour.Alpha;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.opencv.MatScope;
import org.opencv.core.Mat;

/** A Windows bitmap. */
record Bmp(ByteSlice file) implements Container {
    private static final int OS2_HEADER_BYTES = 12;

    @Override
    public ImageHeader header() {
        ByteSlice info = file.littleEndian().from(14);
        if (info.u32(0) == OS2_HEADER_BYTES) {
            return ImageHeader.sized(info.u16(4), info.u16(6));
        }
        // A negative height means that the rows run from the top.
        return ImageHeader.sized(info.s32(4), Math.abs((long) info.s32(8)));
    }

    @Override
    public Mat decode(MatScope mats) {
        ByteSlice info = file.littleEndian().from(14);
        // OpenCV reports a short file on standard error, so an uncompressed one is measured here.
        if (info.u32(0) != OS2_HEADER_BYTES && info.u32(16) == 0) {
            long rowBytes = (header().width() * info.u16(14) + 31) / 32 * 4;
            file.slice(file.littleEndian().u32(10), rowBytes * header().height());
        }
        return Alpha.dropIfEmpty(mats, OpenCvCodec.decode(mats, file.toArray()));
    }
}
