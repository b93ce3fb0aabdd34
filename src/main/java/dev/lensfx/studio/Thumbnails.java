package dev.lensfx.studio;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.job.Clip;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.lens.LensSwatch;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.pixels.Drawing;
import dev.lensfx.io.Images;
import dev.lensfx.io.WriteOptions;
import java.nio.file.Path;

/** The small JPEGs of the studio's page. One is made at a time, since a photo is decoded whole for it. */
final class Thumbnails {
    private static final int SIDE = 160;

    private Thumbnails() {}

    static synchronized byte[] ofPhoto(Path photo, JobSpec job) {
        if (!Clip.isClip(photo)) {
            return encoded(PictureFiles.read(photo, job.reading()));
        }
        JobSpec bare =
                job.without(DepthOptions.DEPTH).without(DepthOptions.MATTE).without(MaskOptions.MASK);
        try (Clip clip = ClipSession.clipOf(photo, bare)) {
            return encoded(clip.sources(0).picture().picture(false));
        }
    }

    static synchronized byte[] ofLens(String name) {
        if (!LensTable.BUILT_IN.contains(name)) {
            throw new IllegalArgumentException("there is no such lens");
        }
        return encoded(LensSwatch.of(name));
    }

    private static byte[] encoded(Image picture) {
        return Images.encode(
                Drawing.toSrgb(Drawing.reduced(picture, 2 * SIDE, SIDE)), "jpg", WriteOptions.DEFAULT.strip());
    }
}
