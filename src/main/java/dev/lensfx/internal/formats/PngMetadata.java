package dev.lensfx.internal.formats;

import static dev.lensfx.internal.pixels.MetadataBlock.Kind.PNG_CHUNK;
import static dev.lensfx.internal.pixels.MetadataBlock.Kind.PNG_TRAILING_CHUNK;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.DESCRIPTIVE;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.INCIDENTAL;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.TECHNICAL;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.EmbeddedPictures;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.XmpFilter;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Projection;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/** Reads and writes the ancillary chunks of a PNG file. */
final class PngMetadata {
    private static final int END_OF_HEADER = 33;
    private static final int END_CHUNK_BYTES = 12;
    private static final int BIT_DEPTH = 24;
    private static final int COLOUR_TYPE = 25;
    private static final String XMP = "XML:com.adobe.xmp";
    private static final String COMMENT = "Comment";

    /**
     * ImageMagick's keyword for a block in hexadecimal, which ExifTool and Exiv2 read too. PNG has no chunk for IPTC.
     */
    private static final String RAW_PROFILE = "Raw profile type ";

    /** These are read with the pixels or the colours, or describe the old samples, their coding or their time. */
    private static final Set<String> NOT_COPIED = Set.of(
            "IHDR", "PLTE", "IDAT", "IEND", "tRNS", "iCCP", "cICP", "gAMA", "cHRM", "sRGB", "mDCV", "eXIf", "sBIT",
            "hIST", "sPLT", "cLLI", "tIME", "fcTL", "fdAT", "iDOT");

    private PngMetadata() {}

    static void collect(ByteSlice file, MetadataCollector into) {
        boolean afterPixels = false;
        String type = "";
        Set<String> seen = new HashSet<>();
        for (long at = PngChunks.SIGNATURE_BYTES; !type.equals("IEND"); at += 12 + file.u32(at)) {
            ByteSlice chunk = file.slice(at + 4, 4 + file.u32(at));
            type = chunk.latin1(0, 4);
            afterPixels |= type.equals("IDAT");
            if (NOT_COPIED.contains(type) || (type.equals("bKGD") && !seen.add(type))) {
                continue;
            }
            String name = XmpFilter.printable(type) + " chunk";
            MetadataBlock.Kind place = afterPixels ? PNG_TRAILING_CHUNK : PNG_CHUNK;
            if (PngChunks.checksum(chunk.toBuffer()) != file.s32(at + 4 + chunk.length())) {
                into.lose("damaged " + name);
            } else {
                into.reading(name, () -> collect(file, chunk, name, place, into));
            }
        }
    }

    /** {@code chunk} is the type and the content. */
    private static void collect(
            ByteSlice file, ByteSlice chunk, String name, MetadataBlock.Kind place, MetadataCollector into) {
        String type = chunk.latin1(0, 4);
        switch (type) {
            case "tEXt", "zTXt", "iTXt" -> collectText(chunk, into);
            case "pHYs" -> {
                double scale = chunk.u8(12) == 1 ? 1 / Resolution.INCHES_PER_METRE : 1;
                into.resolution(scale * chunk.u32(4), scale * chunk.u32(8), chunk.u8(12) == 1);
            }
            case "bKGD" -> collectBackground(file, chunk, into);
            case "acTL" -> into.loseContent("animation");
            case "caBX" -> into.lose("signed Content Credentials (C2PA)");
            case "oFFs", "sCAL", "pCAL" -> into.keep(PNG_CHUNK, DESCRIPTIVE, name, chunk);
            case "sTER" -> {
                into.stereo(Projection.Eyes.SIDE_BY_SIDE);
                into.keep(PNG_CHUNK, DESCRIPTIVE, name, chunk);
            }
            default -> {
                // A lower-case first letter marks a chunk as ancillary, and a last one as safe to copy after an edit.
                if (type.matches("[a-z][A-Za-z]{2}[a-z]")) {
                    into.keepUnknown(place, DESCRIPTIVE, name, chunk);
                } else {
                    into.lose(name);
                }
            }
        }
    }

    /** The background is carried as 16-bit RGB, since the output may have another colour type. */
    private static void collectBackground(ByteSlice file, ByteSlice chunk, MetadataCollector into) {
        ByteSlice palette = chunk.length() == 5 ? PngChunks.firstChunks(file).get("PLTE") : null;
        ByteSink rgb = new ByteSink().latin1("bKGD");
        long white = Math.max(1, (1 << file.u8(BIT_DEPTH)) - 1);
        for (int colour = 0; colour < 3; colour++) {
            rgb.u16(
                    palette != null
                            ? 257L * palette.u8(3L * chunk.u8(4) + colour)
                            : 65535L * chunk.u16(chunk.length() == 6 ? 4 : 4 + 2 * colour) / white);
        }
        into.keep(PNG_CHUNK, TECHNICAL, "background", rgb.toSlice());
    }

    private static void collectText(ByteSlice chunk, MetadataCollector into) {
        int end = chunk.find(0, 4);
        String keyword = chunk.latin1(4, Math.min(80, end - 4L));
        Supplier<ByteSlice> content = () -> into.counted(() -> text(chunk, end));
        switch (keyword) {
            case XMP -> into.xmp(content.get());
            case RAW_PROFILE + "xmp" -> into.xmp(fromHex(content.get()));
            case RAW_PROFILE + "iptc", RAW_PROFILE + "8bim" -> into.iptc(fromHex(content.get()));
            case RAW_PROFILE + "exif", RAW_PROFILE + "APP1" -> into.exif(fromHex(content.get()));
            default -> {
                boolean hasLanguage = chunk.has(0, "iTXt") && chunk.u8(end + 3L) != 0;
                ByteSlice text = content.get();
                String letters = text.latin1(0, text.length());
                String name = "text " + XmpFilter.printable(keyword);
                if (EmbeddedPictures.mayBeIn(letters)) {
                    into.loseAsPicture(name);
                } else if (keyword.equals(COMMENT) && !hasLanguage) {
                    into.comment(chunk.has(0, "iTXt") ? text : new ByteSlice(letters.getBytes(StandardCharsets.UTF_8)));
                } else {
                    into.keep(PNG_CHUNK, keyword.matches("Software|date:\\w+") ? INCIDENTAL : DESCRIPTIVE, name, chunk);
                }
            }
        }
    }

    /** A text chunk's text, inflated. {@code end} is that of its keyword. */
    private static ByteSlice text(ByteSlice chunk, int end) {
        if (chunk.has(0, "iTXt")) {
            // A flag and a method of compression, a language and a translated keyword come first.
            ByteSlice text = chunk.from(chunk.find(0, chunk.find(0, end + 3) + 1) + 1L);
            return chunk.u8(end + 1L) == 0 ? text : PngChunks.inflated(text, "text");
        }
        return chunk.has(0, "tEXt") ? chunk.from(end + 1L) : PngChunks.inflated(chunk.from(end + 2L), "text");
    }

    /** A raw profile is a line with its name, a line with its length, and lines of hexadecimal digits. */
    private static ByteSlice fromHex(ByteSlice text) {
        String[] words = text.latin1(0, text.length()).strip().split("\\s+", -1);
        // The name may have several words, or none.
        int length = 0;
        while (length < words.length && !words[length].matches("\\d{1,9}")) {
            length++;
        }
        try {
            return new ByteSlice(HexFormat.of()
                    .parseHex(String.join("", Arrays.asList(words).subList(length + 1, words.length))));
        } catch (IllegalArgumentException damaged) {
            throw new MalformedFileException("a raw profile is damaged", damaged);
        }
    }

    private static byte[] toHex(String name, byte[] data) {
        StringBuilder text = new StringBuilder(String.format(Locale.ROOT, "\n%s\n%8d\n", name, data.length));
        for (int from = 0; from < data.length; from += 36) {
            text.append(HexFormat.of().formatHex(data, from, Math.min(data.length, from + 36)))
                    .append('\n');
        }
        return text.toString().getBytes(StandardCharsets.US_ASCII);
    }

    /**
     * A file from OpenCV with the metadata put in.
     *
     * @param colours whole chunks that name its colour space
     */
    static byte[] write(byte[] plain, byte @Nullable [] profile, byte[] colours, OutputMetadata metadata) {
        ByteSink out = new ByteSink(ByteOrder.BIG_ENDIAN, plain.length + (1 << 16));
        out.write(plain, 0, END_OF_HEADER);
        out.put(colours);
        if (profile != null) {
            PngChunks.write(out, "iCCPprofile\0\0", Zlib.deflate(profile, Deflater.DEFAULT_COMPRESSION));
        }
        Resolution resolution = metadata.takeResolution();
        if (resolution != null) {
            double scale = resolution.absolute() ? Resolution.INCHES_PER_METRE : 1;
            ByteSink fields = new ByteSink().u32(Math.round(scale * resolution.across()));
            fields.u32(Math.round(scale * resolution.down())).u8(resolution.absolute() ? 1 : 0);
            PngChunks.write(out, "pHYs", fields.toByteArray());
        }
        byte[] exif = metadata.takeExif();
        if (exif != null) {
            PngChunks.write(out, "eXIf", exif);
        }
        for (byte[] packet : metadata.take(MetadataBlock.Kind.XMP)) {
            PngChunks.write(out, "iTXt" + XMP + "\0\0\0\0\0", packet);
        }
        for (byte[] resources : metadata.take(MetadataBlock.Kind.PHOTOSHOP)) {
            byte[] packed = Zlib.deflate(toHex("iptc", resources), Deflater.DEFAULT_COMPRESSION);
            PngChunks.write(out, "zTXt" + RAW_PROFILE + "iptc\0\0", packed);
        }
        metadata.take(MetadataBlock.Kind.COMMENT).forEach(comment -> writeComment(out, comment));
        for (byte[] chunk : metadata.take(PNG_CHUNK)) {
            ByteSlice kept = new ByteSlice(chunk);
            PngChunks.write(out, "", kept.has(0, "bKGD") ? background(plain, kept) : chunk);
        }
        out.write(plain, END_OF_HEADER, plain.length - END_OF_HEADER - END_CHUNK_BYTES);
        metadata.take(PNG_TRAILING_CHUNK).forEach(chunk -> PngChunks.write(out, "", chunk));
        out.write(plain, plain.length - END_CHUNK_BYTES, END_CHUNK_BYTES);
        return out.toByteArray();
    }

    /** tEXt is Latin-1 and iTXt is UTF-8. Neither may hold a zero, with which some programs end a JPEG's comment. */
    private static void writeComment(ByteSink out, byte[] comment) {
        boolean isUtf8 =
                Arrays.equals(comment, new String(comment, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8));
        String text =
                new String(comment, isUtf8 ? StandardCharsets.UTF_8 : StandardCharsets.ISO_8859_1).replace("\0", "");
        if (StandardCharsets.ISO_8859_1.newEncoder().canEncode(text)) {
            PngChunks.write(out, "tEXt" + COMMENT + "\0", text.getBytes(StandardCharsets.ISO_8859_1));
        } else {
            PngChunks.write(out, "iTXt" + COMMENT + "\0\0\0\0\0", text.getBytes(StandardCharsets.UTF_8));
        }
    }

    private static byte[] background(byte[] file, ByteSlice rgb) {
        ByteSink chunk = new ByteSink().latin1("bKGD");
        for (int colour = 0; colour < ((file[COLOUR_TYPE] & 2) == 0 ? 1 : 3); colour++) {
            chunk.u16(rgb.u16(4 + 2L * colour) >> (16 - file[BIT_DEPTH]));
        }
        return chunk.toByteArray();
    }
}
