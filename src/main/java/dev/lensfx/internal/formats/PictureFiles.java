package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.InputFiles;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.setting.SettingValues;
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
            Container container = Container.of(bytes, settings);
            ByteSlice original = container instanceof Jpeg jpeg ? new JpegPortrait(jpeg, settings).original() : null;
            return PictureReader.read(
                    original == null ? container : Container.of(original, settings), container, settings);
        });
    }

    /** The number of pixels that the file's header states; 0 if it is no picture. */
    public static long pixelsIn(Path file) {
        try {
            ImageHeader header = InputFiles.peek(
                    file, bytes -> Container.of(bytes, UNLIMITED).header());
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
            case JPEG -> UltraHdr.isAnnounced(new Jpeg(start, UNLIMITED));
            case HEIF -> Heif.listsGainMap(new HeifItems(start));
            default -> false;
        };
    }

    public static Image decode(ByteSlice file, ReadSettings settings) {
        Container container = Container.of(file, settings);
        return PictureReader.read(container, container, settings);
    }
}
