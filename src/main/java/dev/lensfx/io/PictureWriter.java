package dev.lensfx.io;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.Text;
import dev.lensfx.opencv.Mats;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** From a picture to a file's bytes, giving up only what the format cannot hold. */
final class PictureWriter {
    private static final int LONGEST_JPEG_SIDE = 65500;
    private static final int LONGEST_WEBP_SIDE = 16383;
    private static final int TIFF_UNCOMPRESSED = 1;
    private static final int TIFF_LZW = 5;

    private PictureWriter() {}

    static byte[] encode(Image picture, Format format, String extension, WriteOptions options) {
        int longest = format == Format.JPEG
                ? LONGEST_JPEG_SIDE
                : format == Format.WEBP ? LONGEST_WEBP_SIDE : Integer.MAX_VALUE;
        if (Math.max(picture.width(), picture.height()) > longest) {
            throw new LensFxException(format + " holds at most " + longest + " pixels a side, and the picture is "
                    + Text.size(picture.width(), picture.height()) + "; use PNG or TIFF");
        }
        try (Mats mats = new Mats()) {
            SampleType type = format.nearest(picture.type());
            Mat pixels = withChannelsFor(mats, mats.of(picture), format, extension);
            byte[] profile = picture.metadata().profile();
            boolean embeds = profile != null
                    && format.holdsMetadata()
                    && type != SampleType.FLOAT
                    && new IccProfile(new Bytes(profile)).suits(pixels.channels());
            pixels = Colours.convert(mats, pixels, picture.metadata(), embeds, type);
            byte[] exif = options.keepsExif() ? picture.metadata().exif() : null;
            return encode(mats, pixels, format, options.quality(), embeds ? profile : null, exif);
        } catch (CvException failure) {
            throw new LensFxException(
                    "OpenCV cannot encode the picture as " + format + ": " + failure.getMessage(), failure);
        }
    }

    private static Mat withChannelsFor(Mats mats, Mat pixels, Format format, String extension) {
        Mat kept = pixels;
        if (pixels.channels() == 4 && !format.holdsAlpha()) {
            kept = Alpha.drop(mats, Alpha.premultiply(mats, pixels));
        }
        if (kept.channels() == 1 && (format == Format.WEBP || format == Format.HDR || extension.equals("ppm"))) {
            return mats.recolour(kept, Imgproc.COLOR_GRAY2RGB);
        }
        boolean greyOnly = extension.equals("pgm") || extension.equals("pbm");
        return kept.channels() == 3 && greyOnly ? mats.recolour(kept, Imgproc.COLOR_RGB2GRAY) : kept;
    }

    private static byte[] encode(
            Mats mats, Mat pixels, Format format, int quality, byte @Nullable [] profile, byte @Nullable [] exif) {
        boolean alpha = pixels.channels() == 4;
        return switch (format) {
            case JPEG -> Jpeg.withMetadata(JpegStrips.encode(pixels, quality), profile, exif);
            case PNG -> Png.withMetadata(Codec.encode(mats, "png", pixels), profile, exif);
            case TIFF -> {
                // Unless told otherwise, OpenCV stores float RGB as LogLuv, which is lossy.
                int compression = pixels.depth() == CvType.CV_32F ? TIFF_UNCOMPRESSED : TIFF_LZW;
                byte[] plain = Codec.encode(mats, "tif", pixels, Imgcodecs.IMWRITE_TIFF_COMPRESSION, compression);
                yield Tiff.withMetadata(plain, profile, exif);
            }
            case WEBP -> {
                byte[] plain = Codec.encode(
                        mats, "webp", pixels, Imgcodecs.IMWRITE_WEBP_QUALITY, quality == 100 ? 101 : quality);
                yield Webp.withMetadata(plain, profile, exif, alpha);
            }
            case EXR -> {
                Codec.enableExr();
                yield Codec.encode(mats, "exr", alpha ? Alpha.premultiply(mats, pixels) : pixels);
            }
            case HDR -> {
                // RGBE has no sign and no infinity.
                Mat finite = mats.own(pixels.clone());
                Core.patchNaNs(finite, 0);
                yield Codec.encode(mats, "hdr", mats.clamp(finite, 0, 1e38));
            }
            case PNM -> Codec.encode(mats, "pnm", pixels);
            default -> Codec.encode(mats, format.extensions().get(0), pixels);
        };
    }
}
