package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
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
        boolean announced = photo.first(JpegLabel.ISO) != null || photo.first(JpegLabel.INDEX) != null;
        if (pictures.isEmpty() && announced && photo.file().has(photo.length(), "\u00ff\u00d8\u00ff")) {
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
        return photo.first(JpegLabel.ISO) != null
                || photo.xmpTexts().anyMatch(text -> text.contains("GainMap") || text.contains(GainMapMetadata.ADOBE));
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
        ByteSlice iso = map.first(JpegLabel.ISO);
        // A photo's own block holds only the versions.
        if (iso != null && iso.length() > 4 && iso.u16(0) == 0) {
            return GainMapMetadata.ofIso(iso);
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
        ByteSink own = new ByteSink();
        JpegLabel.XMP.write(own, packet(GainMapMetadata.toAdobe(map)));
        JpegLabel.ISO.write(own, GainMapMetadata.toIso(map));
        return ByteSink.inserted(levels, afterExif(levels), own.toByteArray());
    }

    /** The photo, whose XMP holds the {@link #directory}, with an index of both pictures and the gain map after it. */
    static byte[] append(byte[] photo, byte[] second) {

        ByteSink segments = new ByteSink();
        JpegLabel.ISO.write(segments, new byte[4]);
        int split = afterExif(photo);
        int beforeIndex = segments.size() + 4 + JpegLabel.INDEX.text.length();
        int length = photo.length + beforeIndex + INDEX_BYTES;
        JpegLabel.INDEX.write(segments, index(length, second.length, length - split - beforeIndex));
        return ByteSink.inserted(ByteSink.inserted(photo, split, segments.toByteArray()), length, second);
    }

    /** JFIF and EXIF must come first. */
    private static int afterExif(byte[] jpeg) {
        ByteSlice file = new ByteSlice(jpeg);
        int offset = 2;
        while (file.u8(offset + 1L) == JpegLabel.JFIF.marker || file.u8(offset + 1L) == JpegLabel.EXIF.marker) {
            offset += 2 + file.u16(offset + 2L);
        }
        return offset;
    }

    /** CIPA DC-007, section 5.2.3: the version, the number of pictures, and where each lies from this index on. */
    private static byte[] index(int firstLength, int secondLength, int secondOffset) {
        ByteSink index = new ByteSink().latin1("MM\0*").u32(8).u16(3);
        index.u16(0xb000).u16(TiffDirectory.UNDEFINED).u32(4).latin1("0100");
        index.u16(0xb001).u16(TiffDirectory.LONG).u32(1).u32(2);
        index.u16(JpegSegments.MP_ENTRIES).u16(TiffDirectory.UNDEFINED).u32(32);
        index.u32(INDEX_BYTES - 32).u32(0);
        index.u32(PRIMARY_PICTURE).u32(firstLength).u32(0).u32(0);
        return index.u32(0).u32(secondLength).u32(secondOffset).u32(0).toByteArray();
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
