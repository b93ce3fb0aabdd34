package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A JPEG file's segments (ITU-T T.81, annex B). OpenCV would decode a truncated one without complaint. */
final class JpegSegments {
    static final int APP1 = 0xe1;
    static final int APP2 = 0xe2;
    static final int START_OF_SCAN = 0xda;
    static final int END_OF_IMAGE = 0xd9;
    static final String EXIF = "Exif\0\0";
    /** The label of ISO 21496-1's gain map. */
    static final String ISO = "urn:iso:std:iso:ts:21496:-1\0";

    static final String INDEX = "MPF\0";
    static final String XMP = "http://ns.adobe.com/xap/1.0/\0";

    static final String EXTENDED_XMP = "http://ns.adobe.com/xmp/extension/\0";

    static final String PROFILE = "ICC_PROFILE\0";

    /** CIPA DC-007: 16 bytes for each picture, with its length at 4 and its offset at 8. */
    static final int MP_ENTRIES = 0xb002;

    /** The class, in an entry's type code, of panoramas, stereo pairs and multi-angle pictures. */
    private static final int MULTI_FRAME = 2;

    private static final int MOST_PICTURES = 16;

    /** {@code offset} is that of the content in the file. */
    record Segment(int marker, int offset, ByteSlice content) {}

    private final ByteSlice file;
    private final int components;
    private final List<Segment> segments = new ArrayList<>();
    private final int firstScan;
    private final int heightOffset;
    private final ImageHeader header;

    JpegSegments(ByteSlice file) {
        this.file = file;
        int offset = nextMarker(2);
        ByteSlice frame = null;
        int frameOffset = 0;
        for (int marker = file.u8(offset + 1); marker != START_OF_SCAN; marker = file.u8(offset + 1)) {
            ByteSlice content = file.slice(offset + 4L, file.u16(offset + 2L) - 2L);
            segments.add(new Segment(marker, offset + 4, content));
            if (frame == null && startsFrame(marker)) {
                frame = content;
                frameOffset = offset + 4;
            }
            offset = nextMarker(offset + 4 + content.length());
        }
        if (frame == null) {
            throw MalformedFileException.truncated();
        }
        if (frame.u8(0) != 8) {
            throw new MalformedFileException(
                    "JPEG with " + frame.u8(0) + " bits a sample is not supported; convert it to PNG or TIFF");
        }
        this.firstScan = offset;
        this.heightOffset = frameOffset + 1;
        this.components = frame.u8(5);
        List<Segment> exif = segments(APP1, EXIF);
        this.header = ImageHeader.of(
                frame.u16(3),
                frame.u16(1),
                profile(),
                exif.isEmpty() ? null : exif.get(0).content());
    }

    /** The markers 0xc4, 0xc8 and 0xcc in the same range are tables and an extension. */
    private static boolean startsFrame(int marker) {
        return marker == 0xc0 || (marker > 0xc0 && marker <= 0xcf && marker % 4 != 0);
    }

    /** Skips image data, in which 0xff is followed by 0 or a restart marker, and padding. */
    private int nextMarker(int from) {
        int offset = file.find(0xff, from);
        for (int code = file.u8(offset + 1);
                code < 0xc0 || code == 0xff || (code >= 0xd0 && code <= 0xd8);
                code = file.u8(offset + 1)) {
            offset = file.find(0xff, offset + 1);
        }
        return offset;
    }

    /** The length of this picture; more pictures may follow it in the file. */
    int length() {
        int offset = firstScan;
        while (file.u8(offset + 1) != END_OF_IMAGE) {
            offset = nextMarker(offset + 2 + file.u16(offset + 2L));
        }
        return offset + 2;
    }

    /** Where the coded blocks begin. */
    int firstScanData() {
        return firstScan + 2 + file.u16(firstScan + 2L);
    }

    int heightOffset() {
        return heightOffset;
    }

    int firstScanComponents() {
        return file.u8(firstScan + 4L);
    }

    int components() {
        return components;
    }

    ByteSlice file() {
        return file;
    }

    /** The segments with this marker whose content starts with the label. The label is cut off. */
    List<Segment> segments(int marker, String label) {
        List<Segment> found = new ArrayList<>();
        for (Segment segment : segments) {
            if (segment.marker() == marker && segment.content().has(0, label)) {
                found.add(new Segment(
                        marker,
                        segment.offset() + label.length(),
                        segment.content().from(label.length())));
            }
        }
        return found;
    }

    Xmp xmp(String word) {
        return new Xmp(contents(XMP), contents(EXTENDED_XMP), word);
    }

    /** Of the APP1 segments with this label. */
    List<ByteSlice> contents(String label) {
        return segments(APP1, label).stream().map(Segment::content).toList();
    }

    private @Nullable ByteSlice profile() {
        List<Segment> parts = segments(APP2, PROFILE);
        parts.sort((one, other) -> one.content().u8(0) - other.content().u8(0));
        ByteArrayOutputStream profile = new ByteArrayOutputStream();
        for (Segment part : parts) {
            profile.writeBytes(part.content().from(2).toArray());
        }
        return parts.isEmpty() ? null : new ByteSlice(profile.toByteArray());
    }

    ImageHeader header() {
        return header;
    }

    /** The pictures that the MPF index lists after the first, each from its start to the end of the file. */
    List<ByteSlice> furtherPictures() {
        return listedPictures(false);
    }

    /** Whether it is an MPO file with more views of the scene, such as a stereo pair. */
    boolean hasFurtherViews() {
        return !listedPictures(true).isEmpty();
    }

    private List<ByteSlice> listedPictures(boolean onlyViews) {
        List<Segment> indexes = segments(APP2, INDEX);
        List<ByteSlice> pictures = new ArrayList<>();
        TiffDirectory.Field entries;
        try {
            entries = indexes.isEmpty()
                    ? null
                    : TiffDirectory.of(indexes.get(0).content()).entries.get(MP_ENTRIES);
        } catch (MalformedFileException damaged) {
            return pictures;
        }
        for (int at = 16;
                entries != null && at + 16 <= Math.min(entries.values().length(), 16 * MOST_PICTURES);
                at += 16) {
            long offset = indexes.get(0).offset() + entries.values().u32(at + 8L);
            // Editors drop the pictures and leave the index.
            if (file.has(offset, "\u00ff\u00d8\u00ff")
                    && (!onlyViews || (entries.values().u32(at) >> 16 & 0xff) == MULTI_FRAME)) {
                pictures.add(file.from(offset));
            }
        }
        return pictures;
    }
}
