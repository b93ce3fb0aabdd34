package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.formats.EmbeddedDepth;
import dev.lensfx.internal.metadata.DepthMetadata;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MinMax;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Cuts a map out of a picture that shows it beside or below its photo, as the scripts of depth networks save it. */
final class SideBySide {
    /** The side of the thumbnails that are compared. */
    private static final int SIDE = 24;

    /** A panel whose correlation with the photo is above this shows the photo. */
    private static final double SAME = 0.9;

    /** The widest gap between the panels: so many pixels, or this share of a panel. */
    private static final int WIDEST_GAP = 64;

    private static final double WIDEST_SHARE = 0.25;

    /** The rows of the titles that the first Depth Anything writes above both panels. */
    private static final int CAPTION = 60;

    private SideBySide() {}

    static EmbeddedDepth cut(MatScope mats, EmbeddedDepth found, Image photo) {
        Mat whole = found.values();
        EmbeddedDepth map = cut(mats, whole, found.origin(), photo);
        if (map == null && whole.rows() > CAPTION) {
            map = cut(mats, mats.own(whole.rowRange(CAPTION, whole.rows())), found.origin(), photo);
        }
        return map == null ? found : map;
    }

    private static @Nullable EmbeddedDepth cut(MatScope mats, Mat both, DepthMetadata origin, Image photo) {
        int width = (int) Math.round((double) both.rows() * photo.width() / photo.height());
        int height = (int) Math.round((double) both.cols() * photo.height() / photo.width());
        boolean across = holdsTwo(both.cols(), width);
        if (!across && !holdsTwo(both.rows(), height)) {
            return null;
        }
        width = across ? Math.min(width, both.cols() / 2) : both.cols();
        height = across ? both.rows() : Math.min(height, both.rows() / 2);
        Mat first = mats.own(both.submat(new Rect(0, 0, width, height)));
        Mat last = mats.own(both.submat(new Rect(both.cols() - width, both.rows() - height, width, height)));
        Mat wanted = thumbnail(mats, mats.of(photo));
        double firstLikeness = likeness(mats, thumbnail(mats, first), wanted);
        double lastLikeness = likeness(mats, thumbnail(mats, last), wanted);
        if (!(Math.max(firstLikeness, lastLikeness) > SAME)) {
            return null;
        }
        boolean photoFirst = firstLikeness >= lastLikeness;
        String part = across ? (photoFirst ? "right" : "left") : (photoFirst ? "lower" : "upper");
        return new EmbeddedDepth(
                mats.own((photoFirst ? last : first).clone()),
                origin.warning(origin.name() + " shows the photo too; its " + part + " part is taken as the map"));
    }

    /** Whether two panels and a gap make up this length. Scaling may have left each panel a pixel short. */
    private static boolean holdsTwo(int length, int panel) {
        return panel >= SIDE
                && length >= 2L * panel - 2
                && length <= 2.0 * panel + Math.max(WIDEST_GAP, WIDEST_SHARE * panel);
    }

    private static Mat thumbnail(MatScope mats, Mat picture) {
        Mat small = mats.floats(mats.resize(picture, new Size(SIDE, SIDE), Imgproc.INTER_AREA), 1, 0);
        // Green, since scripts often swap red and blue.
        return mats.channel(small, small.channels() < 3 ? 0 : 1);
    }

    /** The normalised cross-correlation, from -1 to 1. It is undefined for a flat photo, and then 0. */
    private static double likeness(MatScope mats, Mat panel, Mat photo) {
        MinMax range = MinMax.of(photo);
        if (range.min() == range.max()) {
            return 0;
        }
        Mat score = mats.empty();
        Imgproc.matchTemplate(panel, photo, score, Imgproc.TM_CCOEFF_NORMED);
        return score.get(0, 0)[0];
    }
}
