package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A JPEG file's segments (ITU-T T.81, annex B). OpenCV would decode a truncated one without complaint. */
final class JpegSegments {
    static final int BASELINE_FRAME = 0xc0;
    static final int FIRST_RESTART = 0xd0;
    static final int END_OF_IMAGE = 0xd9;
    static final int START_OF_SCAN = 0xda;
    static final int RESTART_INTERVAL = 0xdd;

    /** CIPA DC-007: 16 bytes for each picture, with its length at 4 and its offset at 8. */
    static final int MP_ENTRIES = 0xb002;

    /** The class, in an entry's type code, of panoramas, stereo pairs and multi-angle pictures. */
    private static final int MULTI_FRAME = 2;

    private static final int MOST_PICTURES = 16;

    /** {@code offset} is that of the content in the file. */
    private record Segment(int marker, int offset, ByteSlice content) {}

    private final ByteSlice file;
    private final int components;
    private final List<Segment> segments = new ArrayList<>();
    private final int firstScan;
    private final int heightOffset;
    private final ImageHeader header;

    JpegSegments(ByteSlice file) {
        this.file = file;
        int offset = nextMarker(file, 2);
        ByteSlice frame = null;
        int frameOffset = 0;
        for (int marker = file.u8(offset + 1); marker != START_OF_SCAN; marker = file.u8(offset + 1)) {
            ByteSlice content = file.slice(offset + 4L, file.u16(offset + 2L) - 2L);
            segments.add(new Segment(marker, offset + 4, content));
            if (frame == null && startsFrame(marker)) {
                frame = content;
                frameOffset = offset + 4;
            }
            offset = nextMarker(file, offset + 4 + content.length());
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
        this.header = ImageHeader.of(frame.u16(3), frame.u16(1), profile(), first(JpegLabel.EXIF));
    }

    /** The markers 0xc4, 0xc8 and 0xcc in the same range are tables and an extension. */
    private static boolean startsFrame(int marker) {
        return marker == 0xc0 || (marker > 0xc0 && marker <= 0xcf && marker % 4 != 0);
    }

    /** Skips image data, in which 0xff is followed by 0 or a restart marker, and padding. */
    static int nextMarker(ByteSlice file, int from) {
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
            offset = nextMarker(file, offset + 2 + file.u16(offset + 2L));
        }
        return offset + 2;
    }

    /** Where the coded blocks begin. */
    int firstScanData() {
        return firstScan + 2 + file.u16(firstScan + 2L);
    }

    /** Changes the picture's height in a copy of the file. */
    void setHeight(byte[] copy, int height) {
        ByteBuffer.wrap(copy).putShort(heightOffset, (short) height);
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

    /** The contents of the segments with this marker. */
    List<ByteSlice> all(int marker) {
        return segments.stream()
                .filter(segment -> segment.marker() == marker)
                .map(Segment::content)
                .toList();
    }

    /** What follows the label in each segment that has it. */
    List<ByteSlice> all(JpegLabel label) {
        return labelled(label).map(Segment::content).toList();
    }

    @Nullable
    ByteSlice first(JpegLabel label) {
        return labelled(label).map(Segment::content).findFirst().orElse(null);
    }

    private Stream<Segment> labelled(JpegLabel label) {
        int length = label.text.length();
        return segments.stream()
                .filter(segment ->
                        segment.marker() == label.marker && segment.content().has(0, label.text))
                .map(segment -> new Segment(
                        label.marker,
                        segment.offset() + length,
                        segment.content().from(length)));
    }

    Xmp xmp(String word) {
        return new Xmp(all(JpegLabel.XMP), all(JpegLabel.EXTENDED_XMP), word);
    }

    /** The standard XMP packets as they stand, for a search that need not parse them. */
    Stream<String> xmpTexts() {
        return all(JpegLabel.XMP).stream().map(packet -> packet.latin1(0, packet.length()));
    }

    private @Nullable ByteSlice profile() {
        List<ByteSlice> parts = all(JpegLabel.PROFILE);
        ByteSink profile = new ByteSink();
        parts.stream().sorted(Comparator.comparingInt(part -> part.u8(0))).forEach(part -> profile.put(part.from(2)));
        return parts.isEmpty() ? null : profile.toSlice();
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
        Segment index = labelled(JpegLabel.INDEX).findFirst().orElse(null);
        TiffDirectory.Field entries;
        try {
            entries = index == null
                    ? null
                    : TiffDirectory.of(index.content()).entries.get(MP_ENTRIES);
        } catch (MalformedFileException damaged) {
            return List.of();
        }
        List<ByteSlice> pictures = new ArrayList<>();
        for (int at = 16;
                index != null
                        && entries != null
                        && at + 16 <= Math.min(entries.values().length(), 16 * MOST_PICTURES);
                at += 16) {
            long offset = index.offset() + entries.values().u32(at + 8L);
            // Editors drop the pictures and leave the index.
            if (file.has(offset, "\u00ff\u00d8\u00ff")
                    && (!onlyViews || (entries.values().u32(at) >> 16 & 0xff) == MULTI_FRAME)) {
                pictures.add(file.from(offset));
            }
        }
        return pictures;
    }
}
