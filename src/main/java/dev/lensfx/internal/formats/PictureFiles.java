package dev.lensfx.internal.formats;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.InputFiles;
import dev.lensfx.internal.setting.SettingValues;
import java.nio.file.Path;

/** Opens the files that hold pictures. */
public final class PictureFiles {
    /** For a look at a header. */
    public static final ReadSettings UNLIMITED = ReadSettings.of(
            SettingValues.NONE.with(ReadSettings.MAX_MEGAPIXELS, (double) ReadSettings.MOST_MEGAPIXELS));

    private PictureFiles() {}

    public static Image read(Path file, ReadSettings rules) {
        return InputFiles.read(file, bytes -> decode(bytes, rules));
    }

    /** For a phone's portrait that keeps the photo from before its blur, that sharp original. */
    public static Image readOriginal(Path file, ReadSettings rules) {
        return InputFiles.read(file, bytes -> {
            Container container = Container.of(bytes, rules);
            ByteSlice original = container instanceof Jpeg jpeg ? new JpegPortrait(jpeg, rules).original() : null;
            return PictureReader.read(original == null ? container : Container.of(original, rules), container, rules);
        });
    }

    /** By the file's header; 0 if it is no picture. */
    public static long pixelsIn(Path file) {
        try {
            ImageHeader header = InputFiles.peek(
                    file, bytes -> Container.of(bytes, UNLIMITED).header());
            return header.width() * header.height();
        } catch (LensFxException noPicture) {
            return 0;
        }
    }

    public static Image decode(ByteSlice file, ReadSettings rules) {
        Container container = Container.of(file, rules);
        return PictureReader.read(container, container, rules);
    }
}
