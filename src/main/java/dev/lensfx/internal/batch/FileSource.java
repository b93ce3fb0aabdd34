package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthFiles;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadSettings;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A file on this machine, as the picture to render or as one of its maps. */
public final class FileSource implements ImageSource, MapSource {

    private final Path file;
    private final ReadSettings settings;

    /** Kept, because pairing asks for it before the picture is loaded. */
    private @Nullable StoredDepth embeddedDepth;

    private boolean searched;

    public FileSource(Path file, ReadSettings settings) {
        this.file = file;
        this.settings = settings;
    }

    public Path file() {
        return file;
    }

    @Override
    public String name() {
        return String.valueOf(file.getFileName());
    }

    @Override
    public Image picture(boolean original) {
        if (!original) {
            return PictureFiles.read(file, settings);
        }
        try {
            return PictureFiles.readOriginal(file, settings);
        } catch (LensFxException cutOff) {
            Image shown = PictureFiles.read(file, settings);
            return shown.withMetadata(shown.metadata()
                    .warning("its sharp original cannot be read, so the phone's blurred picture is used"));
        }
    }

    @Override
    public @Nullable StoredDepth embeddedDepth() {
        if (!searched) {
            embeddedDepth = DepthFiles.findInside(file, settings);
            searched = true;
        }
        return embeddedDepth;
    }

    @Override
    public StoredDepth depth(Supplier<Image> picture) {
        return DepthFiles.read(file, settings, picture);
    }

    @Override
    public Image mask(Image picture) {
        return DepthFiles.readMask(picture, file, settings);
    }
}
