package dev.lensfx.internal.repair;

import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Fits a disparity map to its picture. Exact maps are only resized. Narrow or hard edges that need repair go to
 * {@link EdgeSnap}, and wide ones to {@link SoftEdgeRepair}.
 */
public final class EdgeRepair {
    /**
     * An edge is kept as a coverage if its width and its scatter add up to this many pixels, in quadrature. A
     * renderer's anti-aliased edge stays below. Its pixels are better snapped to one side by their colour.
     */
    private static final double SOFT_FROM = 1.85;

    /** The same for the width alone, in a map whose near objects are too wide. */
    private static final double FAT_SOFT_FROM = 3.2;

    /**
     * An error well above this many pixels is repaired in a reduced copy, which is then enlarged. That bounds the
     * search window, and so the work per pixel.
     */
    private static final double WIDEST = 8;

    /** A large picture is repaired at half its size, if the error spans this many pixels. */
    private static final double HALVED_FROM = 4;

    /** Where a map comes from. */
    public enum MapOrigin {
        /** From some other program, which may have cropped or padded the picture. */
        UNKNOWN,
        /** It is not registered: the camera or lensfx made it to span the picture, or it is one of a sequence. */
        KNOWN,
        /** It is repaired more coarsely. It is not registered, since a map that moved in some frames would jitter. */
        VIDEO
    }

    private EdgeRepair() {}

    public static RepairedMap of(Image given, DisparityRange span, Image picture, Repair repair, MapOrigin origin) {
        EdgeError error = repair == Repair.OFF || span.width() == 0
                ? EdgeError.NONE
                : EdgeErrorEstimator.of(given, span, picture);
        boolean isSoft = error.isSoftInMap((double) picture.width() / given.width());
        Image map = origin != MapOrigin.UNKNOWN || error.isAntiAliasing()
                ? given
                : MapRegistration.registered(given, span, picture, isSoft);
        if (!error.isSoft() && !error.isOff()) {
            return new RepairedMap(JointBilateralUpsampler.fit(map, span, picture, null), null, null);
        }
        boolean isWide = error.isFat()
                ? error.width() >= FAT_SOFT_FROM
                : Math.hypot(error.width(), error.scatter()) >= SOFT_FROM;
        if (isWide && isSoft) {
            return SoftEdgeRepair.of(map, span, picture, error, origin == MapOrigin.VIDEO);
        }
        double extent = Math.hypot(error.width(), 1.5 * error.scatter());
        boolean halves = extent >= HALVED_FROM && (long) picture.width() * picture.height() > RepairedMap.MOST_PIXELS;
        double wanted = Math.max(extent / WIDEST, halves ? 2 : 1);
        // A reduction by less than 1.5 saves less time than enlarging the result takes.
        double factor = wanted < 1.5 ? 1 : wanted;
        Size size = new Size(Math.ceil(picture.width() / factor), Math.ceil(picture.height() / factor));

        try (MatScope mats = new MatScope()) {
            Mat cells = mats.of(map);
            if (!cells.size().equals(size)) {
                cells = mats.resize(cells, size, size.width < map.width() ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
            }
            Image guide = GuideImage.of(picture, cells.cols(), cells.rows());
            Image snapped = EdgeSnap.snapped(mats, cells, guide, span, error.reducedBy(factor));
            return new RepairedMap(JointBilateralUpsampler.fit(snapped, span, picture, guide), error, null);
        }
    }
}
