package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;

/** The known kinds of a JPEG's segments: the marker, and the text with which the content starts. */
enum JpegLabel {
    JFIF(0xe0, "JFIF\0"),
    EXIF(0xe1, "Exif\0\0"),
    XMP(0xe1, "http://ns.adobe.com/xap/1.0/\0"),
    EXTENDED_XMP(0xe1, "http://ns.adobe.com/xmp/extension/\0"),
    PROFILE(0xe2, "ICC_PROFILE\0"),
    /** The index of further pictures (MPF). */
    INDEX(0xe2, "MPF\0"),
    /** ISO 21496-1's gain map. */
    ISO(0xe2, "urn:iso:std:iso:ts:21496:-1\0"),
    STEREO(0xe3, "_JPSJPS_"),
    PHOTOSHOP(0xed, "Photoshop 3.0\0"),
    ADOBE(0xee, "Adobe"),
    COMMENT(0xfe, "");

    private static final int LONGEST_SEGMENT = 65533;

    final int marker;
    final String text;

    JpegLabel(int marker, String text) {
        this.marker = marker;
        this.text = text;
    }

    /** The most bytes of data in one segment. */
    int room() {
        return LONGEST_SEGMENT - text.length();
    }

    void write(ByteSink out, byte[] data) {
        out.u8(0xff)
                .u8(marker)
                .u16(2L + text.length() + data.length)
                .latin1(text)
                .put(data);
    }
}
