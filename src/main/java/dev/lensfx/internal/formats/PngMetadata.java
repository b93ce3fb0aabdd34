package dev.lensfx.internal.formats;

import static dev.lensfx.internal.pixels.MetadataBlock.Kind.PNG_CHUNK;
import static dev.lensfx.internal.pixels.MetadataBlock.Kind.PNG_TRAILING_CHUNK;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.CONTENT;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.DESCRIPTIVE;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.INCIDENTAL;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.TECHNICAL;

import dev.lensfx.internal.metadata.EmbeddedPictures;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.XmpFilter;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Projection;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.zip.DeflaterInputStream;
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
                into.lose(DESCRIPTIVE, "damaged " + name);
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
            case "acTL" -> into.lose(CONTENT, "animation");
            case "caBX" -> into.lose(DESCRIPTIVE, "signed Content Credentials (C2PA)");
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
                    into.lose(DESCRIPTIVE, name);
                }
            }
        }
    }

    /** The background is carried as 16-bit RGB, since the output may have another colour type. */
    private static void collectBackground(ByteSlice file, ByteSlice chunk, MetadataCollector into) {
        ByteSlice palette = chunk.length() == 5 ? PngChunks.firstChunks(file).get("PLTE") : null;
        ByteBuffer rgb = ByteBuffer.allocate(10).put(chunk.slice(0, 4).toArray());
        for (int colour = 0; colour < 3; colour++) {
            long level = palette != null
                    ? 257L * palette.u8(3L * chunk.u8(4) + colour)
                    : 65535L
                            * chunk.u16(chunk.length() == 6 ? 4 : 4 + 2 * colour)
                            / Math.max(1, (1 << file.u8(BIT_DEPTH)) - 1);
            rgb.putShort((short) level);
        }
        into.keep(PNG_CHUNK, TECHNICAL, "background", new ByteSlice(rgb));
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
                if (EmbeddedPictures.mayBeIn(text.latin1(0, text.length()))) {
                    into.loseAsPicture("text " + XmpFilter.printable(keyword));
                } else if (keyword.equals(COMMENT) && !hasLanguage) {
                    into.comment(
                            chunk.has(0, "iTXt")
                                    ? text
                                    : new ByteSlice(
                                            text.latin1(0, text.length()).getBytes(StandardCharsets.UTF_8)));
                } else {
                    into.keep(
                            PNG_CHUNK,
                            keyword.matches("Software|date:\\w+") ? INCIDENTAL : DESCRIPTIVE,
                            "text " + XmpFilter.printable(keyword),
                            chunk);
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
        ByteArrayOutputStream out = new ByteArrayOutputStream(plain.length + (1 << 16));
        out.write(plain, 0, END_OF_HEADER);
        out.writeBytes(colours);
        if (profile != null) {
            out.writeBytes(PngChunks.chunk("iCCPprofile\0\0", deflated(profile)));
        }
        Resolution resolution = metadata.takeResolution();
        if (resolution != null) {
            double scale = resolution.absolute() ? Resolution.INCHES_PER_METRE : 1;
            out.writeBytes(PngChunks.chunk(
                    "pHYs",
                    ByteBuffer.allocate(9)
                            .putInt((int) Math.round(scale * resolution.across()))
                            .putInt((int) Math.round(scale * resolution.down()))
                            .put((byte) (resolution.absolute() ? 1 : 0))
                            .array()));
        }
        byte[] exif = metadata.takeExif();
        if (exif != null) {
            out.writeBytes(PngChunks.chunk("eXIf", exif));
        }
        for (byte[] packet : metadata.take(MetadataBlock.Kind.XMP)) {
            out.writeBytes(PngChunks.chunk("iTXt" + XMP + "\0\0\0\0\0", packet));
        }
        for (byte[] resources : metadata.take(MetadataBlock.Kind.PHOTOSHOP)) {
            out.writeBytes(PngChunks.chunk("zTXt" + RAW_PROFILE + "iptc\0\0", deflated(toHex("iptc", resources))));
        }
        for (byte[] comment : metadata.take(MetadataBlock.Kind.COMMENT)) {
            out.writeBytes(commentChunk(comment));
        }
        for (byte[] chunk : metadata.take(PNG_CHUNK)) {
            out.writeBytes(
                    new ByteSlice(chunk).has(0, "bKGD")
                            ? backgroundChunk(plain, new ByteSlice(chunk))
                            : PngChunks.chunk("", chunk));
        }
        out.write(plain, END_OF_HEADER, plain.length - END_OF_HEADER - END_CHUNK_BYTES);
        for (byte[] chunk : metadata.take(PNG_TRAILING_CHUNK)) {
            out.writeBytes(PngChunks.chunk("", chunk));
        }
        out.write(plain, plain.length - END_CHUNK_BYTES, END_CHUNK_BYTES);
        return out.toByteArray();
    }

    /** tEXt is Latin-1 and iTXt is UTF-8. Neither may hold a zero, with which some programs end a JPEG's comment. */
    private static byte[] commentChunk(byte[] comment) {
        boolean isUtf8 =
                Arrays.equals(comment, new String(comment, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8));
        String text =
                new String(comment, isUtf8 ? StandardCharsets.UTF_8 : StandardCharsets.ISO_8859_1).replace("\0", "");
        return StandardCharsets.ISO_8859_1.newEncoder().canEncode(text)
                ? PngChunks.chunk("tEXt" + COMMENT + "\0", text.getBytes(StandardCharsets.ISO_8859_1))
                : PngChunks.chunk("iTXt" + COMMENT + "\0\0\0\0\0", text.getBytes(StandardCharsets.UTF_8));
    }

    private static byte[] backgroundChunk(byte[] file, ByteSlice rgb) {
        ByteBuffer levels = ByteBuffer.allocate((file[COLOUR_TYPE] & 2) == 0 ? 2 : 6);
        while (levels.hasRemaining()) {
            levels.putShort((short) (rgb.u16(4L + levels.position()) >> (16 - file[BIT_DEPTH])));
        }
        return PngChunks.chunk("bKGD", levels.array());
    }

    private static byte[] deflated(byte[] data) {
        try (InputStream packed = new DeflaterInputStream(new ByteArrayInputStream(data))) {
            return packed.readAllBytes();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
