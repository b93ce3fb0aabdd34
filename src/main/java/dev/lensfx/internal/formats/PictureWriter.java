package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.colour.Alpha;
import dev.lensfx.internal.colour.Colours;
import dev.lensfx.internal.colour.IccProfile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.opencv.ExrSwitch;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.NamedSpace;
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
    public static final Setting<Integer> QUALITY = Setting.whole(
                    "quality", "N", 1, 100, "of JPEG and WebP; 100 makes WebP lossless")
            .orElse(95);

    private static final int LONGEST_JPEG_SIDE = 65500;
    private static final int LONGEST_WEBP_SIDE = 16383;
    private static final int TIFF_UNCOMPRESSED = 1;
    private static final int TIFF_LZW = 5;

    private PictureWriter() {}

    public static byte[] encode(Image picture, Format format, String extension, int quality, boolean keepsExif) {
        int longest = format == Format.JPEG
                ? LONGEST_JPEG_SIDE
                : format == Format.WEBP ? LONGEST_WEBP_SIDE : Integer.MAX_VALUE;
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
                && new IccProfile(new Bytes(own)).suits(channels);
        byte[] profile = embeds ? own : null;
        byte[] exif = keepsExif ? metadata.exif() : null;
        NamedSpace space = format.keepsSpace(metadata, type) ? metadata.space() : null;
        BiFunction<Mats, Mat, Mat> convert = (mats, pixels) -> Colours.convert(
                mats, withChannels(mats, pixels, channels, metadata.glows()), metadata, embeds || space != null, type);
        try (Mats mats = new Mats()) {
            if (format == Format.JPEG) {
                byte[] photo = Jpeg.withMetadata(JpegStrips.encode(picture, convert, quality), profile, exif);
                GainMap map = metadata.gainMap();
                return map != null && map.describes(picture) ? UltraHdr.append(photo, map, quality) : photo;
            }
            Mat pixels = convert.apply(mats, mats.of(picture));
            if (format == Format.EXR && channels == 4) {
                pixels = Alpha.premultiply(mats, pixels, metadata.glows());
            }
            byte[] file = encode(mats, pixels, format, quality, profile, exif);
            return space == null
                    ? file
                    : format == Format.PNG
                            ? Png.withCode(file, space.tags())
                            : ExrPart.withAttributes(file, space.tags());
        } catch (CvException failure) {
            throw new LensFxException(
                    "OpenCV cannot encode the picture as " + format + ": " + failure.getMessage(), failure);
        }
    }

    private static int channelsFor(Image picture, Format format, String extension) {
        if (picture.hasAlpha() && format.holdsAlpha()) {
            return 4;
        }
        if (format == Format.WEBP || format == Format.HDR || extension.equals("ppm")) {
            return 3;
        }
        return picture.channels() == 1 || extension.equals("pgm") || extension.equals("pbm") ? 1 : 3;
    }

    private static Mat withChannels(Mats mats, Mat pixels, int channels, boolean glows) {
        Mat kept = pixels.channels() == 4 && channels < 4
                ? Alpha.drop(mats, Alpha.premultiply(mats, pixels, glows))
                : pixels;
        if (kept.channels() == channels) {
            return kept;
        }
        return mats.recolour(kept, channels == 1 ? Imgproc.COLOR_RGB2GRAY : Imgproc.COLOR_GRAY2RGB);
    }

    private static byte[] encode(
            Mats mats, Mat pixels, Format format, int quality, byte @Nullable [] profile, byte @Nullable [] exif) {
        boolean alpha = pixels.channels() == 4;
        return switch (format) {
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
                ExrSwitch.beforeUse();
                yield Codec.encode(mats, "exr", pixels);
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
