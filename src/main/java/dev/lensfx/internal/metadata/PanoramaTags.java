package dev.lensfx.internal.metadata;

import dev.lensfx.internal.pixels.Projection;
import dev.lensfx.internal.system.MalformedFileException;

/** Google's Photo Sphere and Spherical Video properties in XMP. */
final class PanoramaTags {
    private static final String PHOTO = "http://ns.google.com/photos/1.0/panorama";
    private static final String VIDEO = "http://ns.google.com/videos/1.0/spherical";

    private PanoramaTags() {}

    static Projection projectionOf(Xmp xmp) {
        Projection.Eyes eyes =
                switch (xmp.text(VIDEO, "StereoMode")) {
                    case "left-right" -> Projection.Eyes.SIDE_BY_SIDE;
                    case "top-bottom" -> Projection.Eyes.TOP_AND_BOTTOM;
                    default -> Projection.Eyes.ONE;
                };
        return new Projection(eyes, goesRound(xmp, PHOTO) || goesRound(xmp, VIDEO));
    }

    /** A panorama that covers less than the full circle states a narrower area. */
    private static boolean goesRound(Xmp xmp, String namespace) {
        try {
            return xmp.text(namespace, "ProjectionType").matches("(?i)equirectangular|cylindrical")
                    && !(xmp.number(namespace, "CroppedAreaImageWidthPixels")
                            < xmp.number(namespace, "FullPanoWidthPixels") - 1);
        } catch (MalformedFileException noNumber) {
            return false;
        }
    }
}
