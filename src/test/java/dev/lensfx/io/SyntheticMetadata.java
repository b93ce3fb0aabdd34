package dev.lensfx.io;

import static dev.lensfx.io.SyntheticFiles.join;

import dev.lensfx.image.Image;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.DeflaterInputStream;

/** Builds metadata by hand, from its specifications. */
public final class SyntheticMetadata {
    /** A description's attributes and elements: a rating, a keyword that needs escaping, a thumbnail and a face. */
    public static final String XMP = "xmlns:xmp='http://ns.adobe.com/xap/1.0/'"
            + " xmlns:dc='http://purl.org/dc/elements/1.1/'"
            + " xmlns:tiff='http://ns.adobe.com/tiff/1.0/'"
            + " xmlns:r='http://www.metadataworkinggroup.com/schemas/regions/'"
            + " xmlns:a='http://ns.adobe.com/xmp/sType/Area#' xmp:Rating='4' tiff:Orientation='6'>"
            + "<dc:subject><rdf:Bag><rdf:li xml:lang='en'>orchard &amp; &lt;barn&gt;</rdf:li></rdf:Bag></dc:subject>"
            + "<xmp:Thumbnails>SHARP</xmp:Thumbnails>"
            + "<r:Regions rdf:parseType='Resource'><r:RegionList><rdf:Bag>"
            + "<rdf:li rdf:parseType='Resource'><r:Type>Face</r:Type>"
            + "<r:Area a:x='0.25' a:y='0.125' a:w='0.2' a:h='0.1'/></rdf:li>" + "</rdf:Bag></r:RegionList></r:Regions>";

    private SyntheticMetadata() {}

    /** A copyright and a preview in IPTC, a thumbnail, and a URL. */
    public static byte[] photoshop() {
        byte[] iptc = join("\u001c\2\0\0\2\0\4", "\u001c\2\u0074\0\16Example Studio", "\u001c\2\u00ca\0\5SHARP");
        return join(
                "8BIM\4\4\0\0", iptc.length, iptc, "8BIM\4\14\0\0", 5, "SHARP\0", "8BIM\4\13\0\0", 11, "example.org\0");
    }

    public static byte[] packet(String description) {
        return join(SyntheticFiles.packet(description));
    }

    /** With EXIF that turns it, XMP, IPTC and a comment. */
    public static byte[] taggedJpeg(Image stored) {
        byte[] file = SyntheticFiles.withXmp(SyntheticFiles.orientedJpeg(stored, 6), XMP);
        return SyntheticFiles.withSegment(
                SyntheticFiles.withSegment(file, 0xed, "Photoshop 3.0\0", photoshop()), 0xfe, "at dusk");
    }

    /** Puts a chunk in after a PNG's header. The parts are its type and its content. */
    public static byte[] withChunk(byte[] png, Object... parts) {
        byte[] chunk = join(parts);
        CRC32 crc = new CRC32();
        crc.update(chunk);
        return join(
                Arrays.copyOf(png, 33),
                chunk.length - 4,
                chunk,
                (int) crc.getValue(),
                Arrays.copyOfRange(png, 33, png.length));
    }

    public static byte[] deflated(byte[] plain) throws IOException {
        return new DeflaterInputStream(new ByteArrayInputStream(plain)).readAllBytes();
    }
}
