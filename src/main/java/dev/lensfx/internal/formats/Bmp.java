package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.internal.system.ByteSlice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** A Windows bitmap. */
record Bmp(ByteSlice file) implements Container {
    private static final int OS2_HEADER_BYTES = 12;
    private static final int V5_HEADER_BYTES = 124;
    /** The offset in the file of the resolution, across and then down. */
    private static final int PIXELS_PER_METRE = 38;

    @Override
    public ImageHeader header() {
        ByteSlice info = file.littleEndian().from(14);
        if (info.u32(0) == OS2_HEADER_BYTES) {
            return ImageHeader.sized(info.u16(4), info.u16(6));
        }
        // A negative height means that the rows run from the top.
        return ImageHeader.of(info.s32(4), Math.abs((long) info.s32(8)), profile(info), null);
    }

    /** A version 5 header may point to an ICC profile, from its own start. */
    private static @Nullable ByteSlice profile(ByteSlice info) {
        boolean embedded = info.u32(0) >= V5_HEADER_BYTES
                && info.has(56, "DEBM")
                && info.u32(112) + info.u32(116) <= info.length();
        return embedded ? info.slice(info.u32(112), info.u32(116)).order(ByteOrder.BIG_ENDIAN) : null;
    }

    @Override
    public void collect(MetadataCollector into) {
        ByteSlice fields = file.littleEndian();
        if (fields.u32(14) != OS2_HEADER_BYTES) {
            double across = fields.s32(PIXELS_PER_METRE) / Resolution.INCHES_PER_METRE;
            double down = fields.s32(PIXELS_PER_METRE + 4) / Resolution.INCHES_PER_METRE;
            into.resolution(across, down, true);
        }
    }

    /** Writes the resolution into a file from OpenCV. */
    static byte[] withMetadata(byte[] file, OutputMetadata metadata) {
        Resolution resolution = metadata.takeResolution();
        if (resolution != null && resolution.absolute()) {
            ByteBuffer.wrap(file)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .position(PIXELS_PER_METRE)
                    .putInt((int) Math.round(resolution.across() * Resolution.INCHES_PER_METRE))
                    .putInt((int) Math.round(resolution.down() * Resolution.INCHES_PER_METRE));
        } else if (resolution != null) {
            metadata.lose("pixel aspect ratio");
        }
        return file;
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
