package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.metadata.XmpFilter;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** A WebP file's chunks (RFC 9649). */
final class Webp implements Container {
    private static final int PROFILE_FLAG = 0x20;
    private static final int ALPHA_FLAG = 0x10;
    private static final int EXIF_FLAG = 0x08;
    private static final int XMP_FLAG = 0x04;
    private static final Set<String> KNOWN = Set.of("VP8 ", "VP8L", "VP8X", "ALPH", "ICCP", "EXIF", "XMP ", "ANMF");

    private final ByteSlice file;
    private final Map<String, ByteSlice> chunks = new LinkedHashMap<>();

    Webp(ByteSlice bytes) {
        this.file = bytes.littleEndian();
        long end = Math.min(file.length(), 8 + file.u32(4));
        for (long offset = 12; offset + 8 <= end; offset += 8 + (file.u32(offset + 4) + 1 & ~1L)) {
            chunks.putIfAbsent(file.latin1(offset, 4), file.slice(offset + 8, file.u32(offset + 4)));
        }
        if (chunks.containsKey("ANIM")) {
            throw new MalformedFileException("it is an animation; extract its frames first, for example with ffmpeg");
        }
    }

    @Override
    public ImageHeader header() {
        ByteSlice extended = chunks.get("VP8X");
        ByteSlice lossless = chunks.get("VP8L");
        ByteSlice lossy = chunks.get("VP8 ");
        ByteSlice profile = chunks.get("ICCP");
        if (extended != null) {
            return ImageHeader.of(
                    (extended.u32(3) >> 8) + 1,
                    (extended.u32(6) >> 8) + 1,
                    profile == null ? null : profile.order(ByteOrder.BIG_ENDIAN),
                    chunks.get("EXIF"));
        }
        if (lossless != null) {
            return ImageHeader.sized((lossless.u32(1) & 0x3fff) + 1, (lossless.u32(1) >> 14 & 0x3fff) + 1);
        }
        if (lossy == null) {
            throw MalformedFileException.truncated();
        }
        return ImageHeader.sized(lossy.u16(6) & 0x3fff, lossy.u16(8) & 0x3fff);
    }

    @Override
    public Mat decode(MatScope mats) {
        return OpenCvCodec.decode(mats, file.toArray());
    }

    @Override
    public void collect(MetadataCollector into) {
        into.xmp(chunks.get("XMP "));
        chunks.forEach((type, content) -> {
            if (type.equals("C2PA")) {
                into.lose("signed Content Credentials (C2PA)");
            } else if (!KNOWN.contains(type)) {
                ByteSlice chunk = new ByteSink().latin1(type).put(content).toSlice();
                String name = XmpFilter.printable(type) + " chunk";
                into.keepUnknown(MetadataBlock.Kind.WEBP_CHUNK, MetadataBlock.Purpose.DESCRIPTIVE, name, chunk);
            }
        });
    }

    /** A file from OpenCV in the extended form, which has room for metadata. */
    static byte[] withMetadata(byte[] plain, byte @Nullable [] profile, OutputMetadata metadata, boolean alpha) {
        byte[] exif = metadata.takeExif();
        byte[] xmp = metadata.takeOne(MetadataBlock.Kind.XMP);
        List<byte[]> unknown = metadata.take(MetadataBlock.Kind.WEBP_CHUNK);
        if (exif != null && TiffDirectory.of(new ByteSlice(exif)).ratio(TiffDirectory.X_RESOLUTION) > 0) {
            // WebP has no other place for it.
            metadata.takeResolution();
        }
        if (profile == null && exif == null && xmp == null && unknown.isEmpty()) {
            return plain;
        }
        Webp old = new Webp(new ByteSlice(plain));
        int flags = (profile == null ? 0 : PROFILE_FLAG)
                | (exif == null ? 0 : EXIF_FLAG)
                | (xmp == null ? 0 : XMP_FLAG)
                | (alpha ? ALPHA_FLAG : 0);
        ByteSink extended = ByteSink.littleEndian().u32(flags);
        extended.number(old.header().width() - 1, 3).number(old.header().height() - 1, 3);
        ByteSink out = ByteSink.littleEndian();
        out.write(plain, 0, 12);
        writeChunk(out, "VP8X", extended.toByteArray());
        writeChunk(out, "ICCP", profile);
        old.chunks.remove("VP8X");
        old.chunks.forEach((type, content) -> writeChunk(out, type, content.toArray()));
        writeChunk(out, "EXIF", exif);
        writeChunk(out, "XMP ", xmp);
        for (byte[] chunk : unknown) {
            writeChunk(out, new ByteSlice(chunk).latin1(0, 4), Arrays.copyOfRange(chunk, 4, chunk.length));
        }
        return ByteBuffer.wrap(out.toByteArray())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(4, out.size() - 8)
                .array();
    }

    private static void writeChunk(ByteSink out, String type, byte @Nullable [] content) {
        if (content != null) {
            out.latin1(type).u32(content.length).put(content).number(0, content.length % 2);
        }
    }

    @Override
    public Xmp xmp(String word) {
        return Xmp.of(chunks.get("XMP "), word);
    }
}
