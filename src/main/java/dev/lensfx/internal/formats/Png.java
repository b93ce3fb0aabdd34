package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.pixels.Cicp;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NamedColourSpace;
import dev.lensfx.internal.pixels.Primaries;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** A PNG file's chunks (W3C PNG specification, third edition). */
final class Png implements Container {
    private static final int LONGEST_COLOUR_CHUNK = 32;
    /** libpng gets only these, and so has nothing to print warnings about. */
    private static final Set<String> PIXEL_CHUNKS = Set.of("IHDR", "PLTE", "tRNS", "IDAT", "IEND");

    private final ByteSlice file;
    private final Map<String, ByteSlice> chunks;

    Png(ByteSlice file) {
        this.file = file;
        this.chunks = PngChunks.firstChunks(file);
    }

    @Override
    public ImageHeader header() {
        if (!file.has(12, "IHDR")) {
            throw file.has(12, "CgBI")
                    ? new MalformedFileException(
                            "it is Apple's private variant of PNG; convert it with sips or pngcrush")
                    : MalformedFileException.truncated();
        }
        ByteSlice packed = chunks.get("iCCP");
        ByteSlice profile =
                packed == null ? null : PngChunks.inflated(packed.from(packed.find(0, 0) + 2L), "colour profile");
        ByteSlice exif = chunks.get("eXIf");
        return new ImageHeader(file.u32(16), file.u32(20), Exif.orientation(exif), profile, exif, curve());
    }

    private ToneCurve curve() {
        ByteSlice gamma = chunks.get("gAMA");
        double exponent = gamma == null || chunks.containsKey("sRGB") ? 2.2 : 1e5 / gamma.u32(0);
        // Programs that mean sRGB write a gamma of 2.2.
        boolean srgb = Math.abs(exponent - 2.2) < 0.05 || exponent < 0.1 || exponent > 10;
        return srgb ? ToneCurve.SRGB : new ToneCurve.Parametric(exponent, 1, 0, 0, 0);
    }

    @Override
    public @Nullable Cicp code() {
        ByteSlice chunk = chunks.get("cICP");
        return chunk == null || chunk.length() < 4 ? null : new Cicp(chunk.u8(0), chunk.u8(1));
    }

    @Override
    public Mat decode(MatScope mats) {
        Mat pixels = decodeData(mats);
        ByteSlice code = chunks.get("cICP");
        if (code == null || code.length() < 4 || code.u8(3) != 0) {
            return pixels;
        }
        // Video's narrow range, in which black is 16 and white 235.
        int step = pixels.depth() == CvType.CV_16U ? 256 : 1;
        double scale = MatScope.typeOf(pixels).white() / (219.0 * step);
        Mat full = mats.convert(pixels, pixels.depth(), scale, -16 * step * scale);
        if (pixels.channels() == 4) {
            Core.insertChannel(mats.channel(pixels, 3), full, 3);
        }
        return full;
    }

    @Override
    public Mat decodeData(MatScope mats) {
        Mat pixels = OpenCvCodec.decode(mats, pixelChunks());
        ByteSlice transparent = chunks.get("tRNS");
        if (transparent == null || pixels.channels() != 1) {
            return pixels;
        }
        // OpenCV ignores the transparent level of a grey picture.
        int white = pixels.depth() == CvType.CV_16U ? 65535 : 255;
        int bits = file.u8(24);
        Mat opaque = mats.where(pixels, Core.CMP_NE, (double) transparent.u16(0) * white / ((1 << bits) - 1));
        return mats.merge(List.of(pixels, pixels, pixels, mats.convert(opaque, pixels.depth(), white / 255.0, 0)));
    }

    private byte[] pixelChunks() {
        ByteSink kept = new ByteSink(file.order(), file.length()).put(file.slice(0, PngChunks.SIGNATURE_BYTES));
        String type = "";
        for (long offset = PngChunks.SIGNATURE_BYTES; !type.equals("IEND"); offset += 12 + file.u32(offset)) {
            ByteSlice chunk = file.slice(offset, 12 + file.u32(offset));
            type = chunk.latin1(4, 4);

            if (PIXEL_CHUNKS.contains(type)) {
                if (PngChunks.checksum(chunk.slice(4, chunk.length() - 8L).toBuffer())
                        != chunk.s32(chunk.length() - 4L)) {
                    throw new MalformedFileException(
                            "the file is damaged: the checksum of its " + type + " chunk is wrong");
                }
                kept.put(chunk);
            }
        }
        if (!chunks.containsKey("IDAT")) {
            throw MalformedFileException.truncated();
        }
        return kept.toByteArray();
    }

    @Override
    public void collect(MetadataCollector into) {
        PngMetadata.collect(file, into);
    }

    /** Has a PNG that is written from it name its colour space with the same chunks, unless it has a profile. */
    @Override
    public Metadata described(Image picture, Metadata common) {
        NamedColourSpace coded = common.space();
        ByteSink tags = new ByteSink();
        if (coded != null) {
            PngChunks.write(tags, "cICP", coded.tags());
        } else if (chunks.containsKey("iCCP") || code() != null) {
            return common;
        }
        for (String type : coded != null ? List.of("mDCV") : List.of("sRGB", "gAMA", "cHRM")) {
            ByteSlice content = chunks.get(type);
            if (content != null && content.length() <= LONGEST_COLOUR_CHUNK) {
                PngChunks.write(tags, type, content.toArray());
            }
        }
        double[] toSrgb =
                coded != null ? coded.toSrgb() : chunks.containsKey("sRGB") ? null : toSrgb(chunks.get("cHRM"));
        return tags.size() == 0
                ? common
                : common.withSpace(
                        common.curve(), new NamedColourSpace(toSrgb, ImageFormat.PNG.name(), tags.toByteArray()));
    }

    /** A cHRM chunk holds x and y of white, red, green and blue, times 100,000. */
    private static double @Nullable [] toSrgb(@Nullable ByteSlice chromaticities) {
        if (chromaticities == null || chromaticities.length() != LONGEST_COLOUR_CHUNK) {
            return null;
        }
        Primaries primaries = new Primaries(IntStream.range(0, 8)
                .mapToDouble(index -> chromaticities.u32(4L * ((index + 2) % 8)) / 1e5)
                .toArray());
        return primaries.areUsable() ? primaries.toSrgb() : null;
    }
}
