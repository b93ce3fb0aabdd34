package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;

/** The gain map of a JPEG file, which follows it as a second JPEG (Ultra HDR 1.1; Apple's lies there too). */
final class UltraHdr {

    /** The TIFF header, a directory of three entries, and 16 bytes for each of two pictures. */
    private static final int INDEX_BYTES = 8 + 2 + 3 * 12 + 4 + 2 * 16;

    private static final int PRIMARY_PICTURE = 0x030000;

    /** The errors of a gain map are errors of brightness, so it is never packed harder than this. */
    private static final int LEAST_QUALITY = 90;

    private UltraHdr() {}

    static @Nullable EmbeddedGainMap find(MatScope mats, JpegSegments photo, ReadSettings settings) {
        List<ByteSlice> pictures = photo.furtherPictures();
        if (pictures.isEmpty() && announcesOne(photo) && photo.file().has(photo.length(), "\u00ff\u00d8\u00ff")) {
            // An editor has changed the segments, and left the index behind.
            pictures = List.of(photo.file().from(photo.length()));
        }
        for (ByteSlice file : pictures) {
            JpegSegments map = intact(file);
            GainMapMetadata parameters = map == null ? null : parameters(map, photo);
            if (map != null && parameters != null) {
                settings.checkSize(map.header().width(), map.header().height());
                ByteSlice profile = map.header().profile();
                return new EmbeddedGainMap(
                        parameters,
                        JpegDecoder.decode(mats, map),
                        profile == null ? null : new Metadata(ToneCurve.SRGB, profile.toArray(), null, 1, null));
            }
        }
        return null;
    }

    /** Whether the photo's own segments speak of a gain map: by ISO 21496-1, or in XMP. */
    static boolean isAnnounced(JpegSegments photo) {
        boolean found = !photo.segments(JpegSegments.APP2, JpegSegments.ISO).isEmpty();
        for (JpegSegments.Segment xmp : photo.segments(JpegSegments.APP1, JpegSegments.XMP)) {
            String text = xmp.content().latin1(0, xmp.content().length());
            found |= text.contains("GainMap") || text.contains(GainMapMetadata.ADOBE);
        }
        return found;
    }

    private static boolean announcesOne(JpegSegments photo) {
        return !photo.segments(JpegSegments.APP2, JpegSegments.ISO).isEmpty()
                || !photo.segments(JpegSegments.APP2, JpegSegments.INDEX).isEmpty();
    }

    /** Null for a damaged picture. It may be only a preview, so it gets no warning about a gain map. */
    private static @Nullable JpegSegments intact(ByteSlice file) {
        try {
            return new JpegSegments(file);
        } catch (MalformedFileException damaged) {
            return null;
        }
    }

    private static @Nullable GainMapMetadata parameters(JpegSegments map, JpegSegments photo) {
        List<JpegSegments.Segment> iso = map.segments(JpegSegments.APP2, JpegSegments.ISO);
        // A photo's own block holds only the versions.
        if (!iso.isEmpty()
                && iso.get(0).content().length() > 4
                && iso.get(0).content().u16(0) == 0) {
            return GainMapMetadata.ofIso(iso.get(0).content());
        }
        Xmp xmp = map.xmp("GainMap");
        GainMapMetadata adobe = GainMapMetadata.ofAdobe(xmp);
        if (adobe == null
                && xmp.text(JpegPortrait.APPLE_PIXELS, "AuxiliaryImageType").equals(GainMapMetadata.APPLE_TYPE)) {
            return GainMapMetadata.ofApple(xmp, photo.header().exif());
        }
        return adobe;
    }

    /** A gain map as a JPEG file of its own, described both in XMP and by ISO 21496-1. */
    static byte[] encode(GainMap map, int quality) {
        byte[] levels = ParallelJpegEncoder.encode(
                map.levels(),
                (mats, rows) -> mats.convert(
                        rows, CvType.CV_8U, 255.0 / map.levels().type().white(), 0),
                Math.max(quality, LEAST_QUALITY));
        ByteArrayOutputStream own = new ByteArrayOutputStream();
        JpegMetadata.writeSegment(own, JpegSegments.APP1, JpegSegments.XMP, packet(GainMapMetadata.toAdobe(map)));
        JpegMetadata.writeSegment(own, JpegSegments.APP2, JpegSegments.ISO, GainMapMetadata.toIso(map));
        return inserted(levels, own.toByteArray());
    }

    /** The photo, whose XMP holds the {@link #directory}, with an index of both pictures and the gain map after it. */
    static byte[] append(byte[] photo, byte[] second) {

        ByteArrayOutputStream segments = new ByteArrayOutputStream();

        JpegMetadata.writeSegment(segments, JpegSegments.APP2, JpegSegments.ISO, new byte[4]);
        int beforeIndex = segments.size() + 4 + JpegSegments.INDEX.length();
        int length = photo.length + beforeIndex + INDEX_BYTES;
        JpegMetadata.writeSegment(
                segments,
                JpegSegments.APP2,
                JpegSegments.INDEX,
                index(length, second.length, length - afterExif(photo) - beforeIndex));
        return ByteBuffer.allocate(length + second.length)
                .put(inserted(photo, segments.toByteArray()))
                .put(second)
                .array();
    }

    /** JFIF and EXIF must come first. */
    private static int afterExif(byte[] jpeg) {
        ByteSlice file = new ByteSlice(jpeg);
        int offset = 2;
        while (file.u8(offset + 1L) == 0xe0 || file.u8(offset + 1L) == JpegSegments.APP1) {
            offset += 2 + file.u16(offset + 2L);
        }
        return offset;
    }

    private static byte[] inserted(byte[] jpeg, byte[] segments) {
        int split = afterExif(jpeg);
        return ByteBuffer.allocate(jpeg.length + segments.length)
                .put(jpeg, 0, split)
                .put(segments)
                .put(jpeg, split, jpeg.length - split)
                .array();
    }

    /** CIPA DC-007, section 5.2.3: the version, the number of pictures, and where each lies from this index on. */
    private static byte[] index(int firstLength, int secondLength, int secondOffset) {
        ByteBuffer index = ByteBuffer.allocate(INDEX_BYTES);
        index.put("MM\0*".getBytes(StandardCharsets.US_ASCII)).putInt(8).putShort((short) 3);
        index.putInt(0xb000 << 16 | TiffDirectory.UNDEFINED).putInt(4).put("0100".getBytes(StandardCharsets.US_ASCII));
        index.putInt(0xb001 << 16 | TiffDirectory.LONG).putInt(1).putInt(2);
        index.putInt(JpegSegments.MP_ENTRIES << 16 | TiffDirectory.UNDEFINED)
                .putInt(32)
                .putInt(INDEX_BYTES - 32)
                .putInt(0);
        index.putInt(PRIMARY_PICTURE).putInt(firstLength).putLong(0);
        return index.putInt(0).putInt(secondLength).putInt(secondOffset).array();
    }

    /** The XMP packet by which a photo announces its gain map. */
    static byte[] directory(int mapLength) {
        String item = "<rdf:li rdf:parseType=\"Resource\"><Container:Item Item:Mime=\"image/jpeg\" Item:Semantic=";
        return packet(" xmlns:Container=\"http://ns.google.com/photos/1.0/container/\""
                + " xmlns:Item=\"http://ns.google.com/photos/1.0/container/item/\"><Container:Directory><rdf:Seq>"
                + item + "\"Primary\"/></rdf:li>" + item + "\"GainMap\" Item:Length=\"" + mapLength + "\"/></rdf:li>"
                + "</rdf:Seq></Container:Directory>");
    }

    private static byte[] packet(String description) {
        return ("<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">"
                        + "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">"
                        + "<rdf:Description rdf:about=\"\" xmlns:hdrgm=\"" + GainMapMetadata.ADOBE
                        + "\" hdrgm:Version=\"1.0\""
                        + description + "</rdf:Description></rdf:RDF></x:xmpmeta>")
                .getBytes(StandardCharsets.US_ASCII);
    }
}
