package dev.lensfx.internal.pairing;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.render.ImageSource;
import dev.lensfx.internal.render.MapSource;
import dev.lensfx.internal.render.RenderInput;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A file on this machine, as the picture to render or as one of its maps. */
public record FileSource(Path file, ReadSettings settings) implements ImageSource, MapSource {
    /** {@code local} gives each of the files as one on this machine. */
    public static RenderInput inputOf(InputSet files, Function<FileEntry, Path> local, ReadSettings settings) {
        FileEntry map = files.map();
        FileEntry matte = files.matte();
        FileEntry focusMask = files.focusMask();
        RenderInput input = new RenderInput(
                new FileSource(local.apply(files.picture()), settings),
                map == null ? null : new FileSource(local.apply(map), settings),
                matte == null ? null : new FileSource(local.apply(matte), settings));
        return focusMask == null ? input : input.withFocusMask(new FileSource(local.apply(focusMask), settings));
    }

    public static RenderInput inputOf(InputSet files, ReadSettings settings) {
        return inputOf(files, file -> Path.of(file.location()), settings);
    }

    @Override
    public String name() {
        return String.valueOf(file.getFileName());
    }

    @Override
    public Image picture() {
        return PictureFiles.read(file, settings);
    }

    @Override
    public Image original() {
        try {
            return PictureFiles.readOriginal(file, settings);
        } catch (LensFxException cutOff) {
            Image shown = picture();
            return shown.withMetadata(shown.metadata()
                    .warning("its sharp original cannot be read, so the phone's blurred picture is used"));
        }
    }

    @Override
    public @Nullable StoredDepth embeddedDepth() {
        return DepthFiles.findInside(file, settings);
    }

    @Override
    public RuntimeException missingDepth() {
        return DepthFiles.noneInside(file);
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
