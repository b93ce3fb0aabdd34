package dev.lensfx.internal.batch;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthReader;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A picture or a map that is in memory. A map is read as a file with these values would be.
 *
 * @param location what errors call it
 */
public record MemorySource(Image image, String name, String location, ReadSettings settings)
        implements ImageSource, MapSource {

    public static MemorySource of(Image image, String name, ReadSettings settings) {
        return new MemorySource(image, name, name, settings);
    }

    @Override
    public Image picture(boolean original) {
        return image;
    }

    @Override
    public @Nullable StoredDepth embeddedDepth() {
        return null;
    }

    @Override
    public StoredDepth depth(Supplier<Image> picture) {
        return MalformedFileException.naming(location, () -> DepthReader.read(image, name, settings, picture));
    }

    @Override
    public Image mask(Image picture) {
        return DepthReader.turnedLike(picture, image, settings);
    }
}
