package dev.lensfx.internal.batch;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.DepthFiles;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.formats.ReadRules;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A depth map, a mask or a matte that is paired with a picture. */
public interface MapFile {
    /** The picture is asked for only after the map has been decoded. */
    StoredDepth depth(ReadRules rules, Supplier<Image> picture);

    Image mask(ReadRules rules, Image picture);

    static MapFile at(Path file) {
        return new MapFile() {
            @Override
            public StoredDepth depth(ReadRules rules, Supplier<Image> picture) {
                return DepthFiles.read(file, rules, picture);
            }

            @Override
            public Image mask(ReadRules rules, Image picture) {
                return DepthFiles.readMask(picture, file, rules);
            }
        };
    }
}
