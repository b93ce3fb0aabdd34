package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.GainMapConversion;
import dev.lensfx.internal.pixels.IccProfile;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.NamedColourSpace;
import dev.lensfx.internal.pixels.Overscan;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.Text;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** From a picture to a file's bytes, giving up only what the format cannot hold. */
public final class PictureWriter {
    public static final Setting<Integer> QUALITY = Setting.integer(
                    "quality", "N", 1, 100, "of JPEG and WebP; 100 makes WebP lossless")
            .orElse(95)
            .fixed();

    private static final int LONGEST_JPEG_SIDE = 65500;
    private static final int LONGEST_WEBP_SIDE = 16383;
    private static final int TIFF_UNCOMPRESSED = 1;
    private static final int TIFF_LZW = 5;

    private final Image picture;
    private final ImageFormat format;
    private final int quality;
    private final OutputMetadata metadata;
    private final int channels;
    private final SampleType type;

    /** The picture's own ICC profile, if the file can hold it. */
    private final byte @Nullable [] profile;

    /** The picture's colour space, if the file can name it. */
    private final @Nullable NamedColourSpace space;

    private PictureWriter(Image picture, ImageFormat format, String extension, int quality, OutputMetadata metadata) {
        this.picture = picture;
        this.format = format;
        this.quality = quality;
        this.metadata = metadata;
        this.channels = channelsFor(picture, format, extension);
        this.type = format.nearest(picture.type());
        byte[] own = picture.metadata().profile();
        boolean embeds = own != null
                && format.holdsMetadata()
                && type != SampleType.FLOAT
                && new IccProfile(new ByteSlice(own)).suits(channels);
        this.profile = embeds ? own : null;
        this.space =
                format.keepsSpace(picture.metadata(), type) ? picture.metadata().space() : null;
    }

    /** If it {@code strips}, all metadata that may be personal is left out. */
    public static byte[] encode(
            Image picture, ImageFormat format, String extension, int quality, boolean strips, Consumer<String> onLoss) {
        int longest = format == ImageFormat.JPEG
                ? LONGEST_JPEG_SIDE
                : format == ImageFormat.WEBP ? LONGEST_WEBP_SIDE : Integer.MAX_VALUE;
        if (Math.max(picture.width(), picture.height()) > longest) {
            throw new LensFxException(format + " holds at most " + longest + " pixels a side, and the picture is "
                    + Text.size(picture.width(), picture.height()) + "; use PNG or TIFF");
        }
        if (format == ImageFormat.JPEG
                && picture.type() != SampleType.FLOAT
                && picture.metadata().curve().peak() > 1) {
            Image light = ColourConversion.toLinearSrgb(picture);
            Image ordinary = ColourConversion.toType(ColourConversion.rolledOff(light), SampleType.UINT8);
            return encode(GainMapConversion.withMapTo(light, ordinary), format, extension, quality, strips, onLoss);
        }
        OutputMetadata carried = new OutputMetadata(picture.metadata(), strips);
        try (MatScope mats = new MatScope()) {
            byte[] file = new PictureWriter(picture, format, extension, quality, carried).encode(mats);
            carried.report(format, onLoss);
            return file;
        } catch (CvException failure) {
            throw new LensFxException(
                    "OpenCV cannot encode the picture as " + format + ": " + failure.getMessage(), failure);
        }
    }

    private static int channelsFor(Image picture, ImageFormat format, String extension) {
        if (picture.hasAlpha() && format.holdsAlpha()) {
            return 4;
        }
        if (format == ImageFormat.WEBP || format == ImageFormat.HDR || extension.equals("ppm")) {
            return 3;
        }
        return picture.channels() == 1 || extension.equals("pgm") || extension.equals("pbm") ? 1 : 3;
    }

    /** Converts rows of the picture to the channels, the colours and the sample type that the file will hold. */
    private Mat convert(MatScope mats, Mat pixels) {
        Mat kept = pixels.channels() == 4 && channels < 4
                ? Alpha.drop(
                        mats, Alpha.premultiply(mats, pixels, picture.metadata().hasEmission()))
                : pixels;
        if (kept.channels() != channels) {
            kept = mats.recolour(kept, channels == 1 ? Imgproc.COLOR_RGB2GRAY : Imgproc.COLOR_GRAY2RGB);
        }
        return ColourConversion.convert(mats, kept, picture.metadata(), profile != null || space != null, type);
    }

    private byte[] encode(MatScope mats) {
        if (format == ImageFormat.JPEG) {
            return encodeJpeg();
        }
        Overscan overscan = format == ImageFormat.EXR ? Overscan.of(picture) : null;
        Mat pixels = convert(mats, mats.of(overscan == null ? picture : overscan.around(picture)));
        byte[] colours = space == null ? new byte[0] : space.tags();
        return switch (format) {
            case PNG -> PngMetadata.write(OpenCvCodec.encode(mats, "png", pixels), profile, colours, metadata);
            case TIFF -> {
                // Unless told otherwise, OpenCV stores float RGB as LogLuv, which is lossy.
                int compression = pixels.depth() == CvType.CV_32F ? TIFF_UNCOMPRESSED : TIFF_LZW;
                byte[] plain = OpenCvCodec.encode(mats, "tif", pixels, Imgcodecs.IMWRITE_TIFF_COMPRESSION, compression);
                yield Tiff.withMetadata(plain, profile, metadata);
            }
            case WEBP -> {
                byte[] plain = OpenCvCodec.encode(
                        mats, "webp", pixels, Imgcodecs.IMWRITE_WEBP_QUALITY, quality == 100 ? 101 : quality);
                yield Webp.withMetadata(plain, profile, metadata, pixels.channels() == 4);
            }
            case HDR -> {
                // RGBE has no sign and no infinity.
                Mat finite = mats.own(pixels.clone());
                Core.patchNaNs(finite, 0);
                yield Radiance.withMetadata(OpenCvCodec.encode(mats, "hdr", mats.clamp(finite, 0, 1e38)), metadata);
            }
            case EXR -> {
                Mat stored = channels == 4
                        ? Alpha.premultiply(mats, pixels, picture.metadata().hasEmission())
                        : pixels;
                yield new ExrWriter(MatScope.toImage(stored), colours, metadata).write(picture);
            }
            case PNM -> Netpbm.withMetadata(OpenCvCodec.encode(mats, "pnm", pixels), metadata);
            case BMP -> Bmp.withMetadata(OpenCvCodec.encode(mats, "bmp", pixels), metadata);
            default -> OpenCvCodec.encode(mats, format.extensions().get(0), pixels);
        };
    }

    private byte[] encodeJpeg() {
        byte[] plain = ParallelJpegEncoder.encode(picture, this::convert, quality);
        GainMap map = picture.metadata().gainMap();
        if (map == null || !map.describes(picture)) {
            return JpegMetadata.write(plain, profile, metadata, null);
        }
        byte[] second = UltraHdr.encode(map, quality);
        return UltraHdr.append(JpegMetadata.write(plain, profile, metadata, UltraHdr.directory(second.length)), second);
    }
}
