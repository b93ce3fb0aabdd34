package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.Container;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.Numpy;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.formats.PictureReader;
import dev.lensfx.internal.formats.ReadSettings;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.InputFiles;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** Opens the files that hold depth maps and masks. */
public final class DepthFiles {
    private DepthFiles() {}

    /** Turned as the picture was, if need be. The picture is asked for only after the map has been decoded. */
    public static StoredDepth read(Path file, ReadSettings rules, @Nullable Supplier<Image> picture) {
        return InputFiles.read(file, bytes -> DepthReader.read(bytes, nameOf(file), rules, picture));
    }

    /** Null if the photo carries no depth. */
    public static @Nullable StoredDepth findInside(Path photo, ReadSettings rules) {
        return InputFiles.read(photo, bytes -> DepthReader.findInside(bytes, nameOf(photo), rules))
                .orElse(null);
    }

    public static ProcessingException noneInside(Path photo) {
        String unread = InputFiles.read(
                photo, bytes -> PictureFiles.open(bytes, PictureFiles.UNLIMITED).unreadDepth());
        return new ProcessingException(Message.of(
                "cannot read ",
                photo,
                unread.isEmpty() ? ": it carries no depth map; give one with " : ": " + unread + "; give a map with ",
                Message.option("depth", "DepthMaps.read"),
                ", or use ",
                Message.option("mask", "a Mask"),
                " or ",
                Message.option("band", "TiltShift")));
    }

    /** In its own size, turned as the picture was if need be. */
    public static Image readMask(Image picture, Path file, ReadSettings rules) {
        return InputFiles.read(file, bytes -> {
            try (MatScope mats = new MatScope()) {
                Container container =
                        ImageFormat.of(bytes) == ImageFormat.NUMPY ? null : PictureFiles.open(bytes, rules);
                Mat values = container == null
                        ? Numpy.read(mats, bytes, DepthMetadata.named(nameOf(file)), rules)
                                .values()
                        : PictureReader.ofKnownType(mats, container.decode(mats));
                Orientation own = container == null
                        ? Orientation.UPRIGHT
                        : container.header().orientation();
                Orientation turn = DepthReader.orientationFor(picture, values.cols(), values.rows(), own, rules);
                Image mask = MatScope.toImage(turn.show(mats, values));
                String damage = container == null ? "" : container.damage();
                return damage.isEmpty()
                        ? mask
                        : mask.withMetadata(mask.metadata().warning(nameOf(file) + ": " + damage));
            }
        });
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
