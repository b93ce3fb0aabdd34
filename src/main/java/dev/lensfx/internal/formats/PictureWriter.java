package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.colour.Alpha;
import dev.lensfx.internal.colour.ColourConversion;
import dev.lensfx.internal.colour.IccProfile;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.opencv.ExrCodecSwitch;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NamedColourSpace;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Text;
import java.util.function.BiFunction;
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
            .orElse(95);

    private static final int LONGEST_JPEG_SIDE = 65500;
    private static final int LONGEST_WEBP_SIDE = 16383;
    private static final int TIFF_UNCOMPRESSED = 1;
    private static final int TIFF_LZW = 5;

    private PictureWriter() {}

    public static byte[] encode(Image picture, ImageFormat format, String extension, int quality, boolean keepsExif) {
        int longest = format == ImageFormat.JPEG
                ? LONGEST_JPEG_SIDE
                : format == ImageFormat.WEBP ? LONGEST_WEBP_SIDE : Integer.MAX_VALUE;
        if (Math.max(picture.width(), picture.height()) > longest) {
            throw new LensFxException(format + " holds at most " + longest + " pixels a side, and the picture is "
                    + Text.size(picture.width(), picture.height()) + "; use PNG or TIFF");
        }
        SampleType type = format.nearest(picture.type());
        int channels = channelsFor(picture, format, extension);
        Metadata metadata = Pixels.metadata(picture);
        byte[] own = metadata.profile();
        boolean embeds = own != null
                && format.holdsMetadata()
                && type != SampleType.FLOAT
                && new IccProfile(new ByteSlice(own)).suits(channels);
        byte[] profile = embeds ? own : null;
        byte[] exif = keepsExif ? metadata.exif() : null;
        NamedColourSpace space = format.keepsSpace(metadata, type) ? metadata.space() : null;
        BiFunction<MatScope, Mat, Mat> convert = (mats, pixels) -> ColourConversion.convert(
                mats,
                withChannels(mats, pixels, channels, metadata.hasEmission()),
                metadata,
                embeds || space != null,
                type);
        try (MatScope mats = new MatScope()) {
            if (format == ImageFormat.JPEG) {
                byte[] photo = Jpeg.withMetadata(ParallelJpegEncoder.encode(picture, convert, quality), profile, exif);
                GainMap map = metadata.gainMap();
                return map != null && map.describes(picture) ? UltraHdr.append(photo, map, quality) : photo;
            }
            Mat pixels = convert.apply(mats, mats.of(picture));
            if (format == ImageFormat.EXR && channels == 4) {
                pixels = Alpha.premultiply(mats, pixels, metadata.hasEmission());
            }
            byte[] file = encode(mats, pixels, format, quality, profile, exif);
            return space == null
                    ? file
                    : format == ImageFormat.PNG
                            ? Png.withCode(file, space.tags())
                            : ExrPart.withAttributes(file, space.tags());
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

    private static Mat withChannels(MatScope mats, Mat pixels, int channels, boolean glows) {
        Mat kept = pixels.channels() == 4 && channels < 4
                ? Alpha.drop(mats, Alpha.premultiply(mats, pixels, glows))
                : pixels;
        if (kept.channels() == channels) {
            return kept;
        }
        return mats.recolour(kept, channels == 1 ? Imgproc.COLOR_RGB2GRAY : Imgproc.COLOR_GRAY2RGB);
    }

    private static byte[] encode(
            MatScope mats,
            Mat pixels,
            ImageFormat format,
            int quality,
            byte @Nullable [] profile,
            byte @Nullable [] exif) {
        boolean alpha = pixels.channels() == 4;
        return switch (format) {
            case PNG -> Png.withMetadata(OpenCvCodec.encode(mats, "png", pixels), profile, exif);
            case TIFF -> {
                // Unless told otherwise, OpenCV stores float RGB as LogLuv, which is lossy.
                int compression = pixels.depth() == CvType.CV_32F ? TIFF_UNCOMPRESSED : TIFF_LZW;
                byte[] plain = OpenCvCodec.encode(mats, "tif", pixels, Imgcodecs.IMWRITE_TIFF_COMPRESSION, compression);
                yield Tiff.withMetadata(plain, profile, exif);
            }
            case WEBP -> {
                byte[] plain = OpenCvCodec.encode(
                        mats, "webp", pixels, Imgcodecs.IMWRITE_WEBP_QUALITY, quality == 100 ? 101 : quality);
                yield Webp.withMetadata(plain, profile, exif, alpha);
            }
            case EXR -> {
                ExrCodecSwitch.beforeUse();
                yield OpenCvCodec.encode(mats, "exr", pixels);
            }
            case HDR -> {
                // RGBE has no sign and no infinity.
                Mat finite = mats.own(pixels.clone());
                Core.patchNaNs(finite, 0);
                yield OpenCvCodec.encode(mats, "hdr", mats.clamp(finite, 0, 1e38));
            }
            case PNM -> OpenCvCodec.encode(mats, "pnm", pixels);
            default -> OpenCvCodec.encode(mats, format.extensions().get(0), pixels);
        };
    }
}
