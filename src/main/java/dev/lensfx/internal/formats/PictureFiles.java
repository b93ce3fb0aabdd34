package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.InputFiles;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens the files that hold pictures. */
public final class PictureFiles {
    /** Settings for reading only a header, whatever size it states. */
    public static final ReadSettings UNLIMITED = ReadSettings.of(
            SettingValues.NONE.with(ReadSettings.MAX_MEGAPIXELS, (double) ReadSettings.MOST_MEGAPIXELS));

    private PictureFiles() {}

    /** Loads OpenCV and links the native methods that every decoder calls. */
    public static void warmUp() {
        try (MatScope mats = new MatScope()) {
            byte[] onePixel = "P6 1 1 255 rgb".getBytes(StandardCharsets.US_ASCII);
            MatScope.toImage(OpenCvCodec.decode(mats, onePixel));
        }
    }

    public static Image read(Path file, ReadSettings settings) {
        return InputFiles.read(file, bytes -> decode(bytes, settings));
    }

    /** For a phone's portrait that keeps the photo from before its blur, that sharp original. */
    public static Image readOriginal(Path file, ReadSettings settings) {
        return InputFiles.read(file, bytes -> {
            Container container = open(bytes, settings);
            ByteSlice original =
                    container instanceof Jpeg jpeg ? new JpegPortrait(jpeg.segments(), settings).original() : null;
            return PictureReader.read(original == null ? container : open(original, settings), container, settings);
        });
    }

    /** The number of pixels that the file's header states; 0 if it is no picture. */
    public static long pixelsIn(Path file) {
        try {
            ImageHeader header =
                    InputFiles.peek(file, bytes -> open(bytes, UNLIMITED).header());
            return header.width() * header.height();
        } catch (LensFxException noPicture) {
            return 0;
        }
    }

    /** Whether a file's header announces a gain map. False for anything that cannot be read, or only once. */
    public static boolean hasGainMap(Path file) {
        try {
            return Files.isRegularFile(file) && InputFiles.peek(file, PictureFiles::announcesGainMap);
        } catch (LensFxException noPicture) {
            return false;
        }
    }

    private static boolean announcesGainMap(ByteSlice start) {
        return switch (ImageFormat.of(start)) {
            case JPEG -> UltraHdr.isAnnounced(new JpegSegments(start));
            case HEIF -> Heif.listsGainMap(new HeifItems(start));
            default -> false;
        };
    }

    public static Image decode(ByteSlice file, ReadSettings settings) {
        Container container = open(file, settings);
        return PictureReader.read(container, container, settings);
    }

    public static Container open(ByteSlice file, ReadSettings settings) {
        ImageFormat format = ImageFormat.of(file);
        Container container =
                switch (format) {
                    case JPEG -> new Jpeg(new JpegSegments(file), settings);
                    case PNG -> new Png(file);
                    case TIFF -> new Tiff(file);
                    case WEBP -> new Webp(file);
                    case BMP -> new Bmp(file);
                    case PNM, PFM -> new Netpbm(file);
                    case HDR -> new Radiance(file);
                    case EXR -> new Exr(file, settings);
                    case HEIF -> new Heif(file, settings);
                    case NUMPY ->
                        throw new MalformedFileException(
                                "it is a NumPy array or a zip file, which can be a depth map but not a picture");
                };
        settings.checkSize(container.header().width(), container.header().height());
        return container;
    }
}
