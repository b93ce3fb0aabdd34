package dev.lensfx.internal.depth.source;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Reads a depth map or a mask that is in memory exactly as a file with the same values is read. */
public final class InMemoryMaps {
    /** Messages call it this. It has no word that hints at a kind of depth, as a file's name can. */
    private static final String NAME = "the given map";

    private InMemoryMaps() {}

    /** The map goes through an uncompressed file in memory, so that there is one reader and one set of rules. */
    public static StoredDepth depth(Image map, ReadSettings settings, Supplier<Image> picture) {
        String extension =
                map.type() == SampleType.FLOAT || map.hasAlpha() ? "tif" : map.channels() == 1 ? "pgm" : "ppm";
        // Without its colour profile, or the writer would convert the values.
        byte[] file = PictureWriter.encode(
                Pixels.withMetadata(map, Metadata.NONE),
                ImageFormat.toWrite(Path.of("map." + extension)),
                extension,
                100,
                false);
        return MalformedFileException.naming(
                NAME, () -> DepthReader.read(new ByteSlice(file), NAME, settings, picture));
    }

    /** Turned as the picture was, if that came from a file with an EXIF orientation and the mask only fits so. */
    public static Image mask(Image mask, ReadSettings settings, Image picture) {
        Orientation turn =
                DepthReader.orientationFor(picture, mask.width(), mask.height(), Orientation.UPRIGHT, settings);
        if (turn.equals(Orientation.UPRIGHT)) {
            return mask;
        }
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(turn.show(mats, mats.of(mask)));
        }
    }
}
