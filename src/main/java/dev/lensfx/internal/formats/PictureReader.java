package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.colour.Colours;
import dev.lensfx.internal.colour.IccProfile;
import dev.lensfx.internal.files.BadFile;
import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.opencv.Mats;
import dev.lensfx.internal.pixels.Area;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ToneCurve;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** From a file's container to the picture as it is shown, with its colour space and EXIF data. */
public final class PictureReader {
    private PictureReader() {}

    /** {@code outer} supplies the orientation and the metadata; it is another file for a picture inside that. */
    static Image read(Container container, Container outer) {
        Header header = outer.header();
        Area subject = outer.subject();
        try (Mats mats = new Mats()) {
            Mat pixels = header.orientation().show(mats, ofKnownType(mats, container.decode(mats)));
            byte[] exif = Exif.forShownPicture(header.exif(), pixels.cols(), pixels.rows());
            int tag = header.orientation().tag();
            Bytes bytes = header.profile();
            if (bytes == null) {
                return Pixels.withMetadata(
                        Mats.toImage(pixels), new Metadata(header.curve(), null, exif, tag, subject));
            }
            IccProfile profile = new IccProfile(bytes);
            if (pixels.depth() == CvType.CV_32F) {
                Mat srgb = Colours.toSrgbPrimaries(mats, pixels, profile);
                return Pixels.withMetadata(Mats.toImage(srgb), new Metadata(ToneCurve.SRGB, null, exif, tag, subject));
            }
            byte[] kept = profile.suits(pixels.channels()) ? bytes.toArray() : null;
            return Pixels.withMetadata(Mats.toImage(pixels), new Metadata(profile.curve(), kept, exif, tag, subject));
        }
    }

    public static Mat ofKnownType(Mats mats, Mat pixels) {
        if (pixels.channels() == 2 || pixels.channels() > 4) {
            throw new BadFile("it has " + pixels.channels() + " channels; convert it to grey, RGB or RGBA");
        }
        return switch (pixels.depth()) {
            case CvType.CV_8U, CvType.CV_16U, CvType.CV_32F -> pixels;
            case CvType.CV_64F, CvType.CV_16F -> mats.floats(pixels, 1, 0);
            default -> throw new BadFile("its samples are signed or 32-bit integers; convert it to 16 bits or float");
        };
    }
}
