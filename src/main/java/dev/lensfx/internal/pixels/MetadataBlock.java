package dev.lensfx.internal.pixels;

/**
 * One piece of what a file carries besides its pixels.
 *
 * @param name what a warning calls it, such as "XMP data"
 * @param data in the form that {@link Kind} states. Nobody changes the array
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record MetadataBlock(Kind kind, Purpose purpose, String name, byte[] data) {
    /** Decides which formats can hold a block. */
    public enum Kind {
        /** A packet in UTF-8. */
        XMP,
        /** Photoshop's image resources, among which is the IPTC data. */
        PHOTOSHOP,
        /** Free text, usually in UTF-8. */
        COMMENT,
        /** The marker's second byte, then the segment's content. */
        JPEG_SEGMENT,
        /** The type and the content of a chunk that goes before the pixels. */
        PNG_CHUNK,
        /** The same, after the pixels. */
        PNG_TRAILING_CHUNK,
        /** The type and the content. */
        WEBP_CHUNK,
        /** A line of the header, without its end. */
        RADIANCE_LINE,
        /** It has no data: an EXR is written from its {@link ExrSource}. */
        EXR,
        /** It has no data: no output can hold it. */
        LOST
    }

    /** Decides whether stripping removes a block, and whether its loss gets a warning. */
    public enum Purpose {
        /** Says who, when, where or what. Stripped, and warned of. */
        DESCRIPTIVE(true, true),
        /** Such as an encoder's name. Stripped, and not worth a warning. */
        INCIDENTAL(true, false),
        /** A hint for displaying the pixels, which only its own format needs. */
        TECHNICAL(false, false),
        /** More pixels, such as a render's passes. */
        CONTENT(false, true);

        private final boolean stripped;
        private final boolean warned;

        Purpose(boolean stripped, boolean warned) {
            this.stripped = stripped;
            this.warned = warned;
        }

        public boolean isStripped() {
            return stripped;
        }

        public boolean isWarnedOf() {
            return warned;
        }
    }

    public static MetadataBlock lost(Purpose purpose, String name) {
        return new MetadataBlock(Kind.LOST, purpose, name, new byte[0]);
    }
}
