package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Path;

/** A finished picture, and what was said on the way. */
public record Result(Image image, Remarks remarks) {

    /** The bytes of a file of this name. What its format cannot hold joins the warnings. */
    public byte[] save(String name, WriteOptions options) {
        ImageFormat format = ImageFormat.toWrite(Path.of(name));
        if (!format.holdsAlpha() && !Alpha.isOpaque(image)) {
            remarks.warn(format + " has no alpha, so what is transparent turns black; use PNG or TIFF to keep it");
        }
        return Images.encode(image, ImageFormat.extensionOf(name), options, remarks::warn);
    }
}
