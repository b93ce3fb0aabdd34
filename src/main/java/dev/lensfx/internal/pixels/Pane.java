package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Rect;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * One eye's part of a stereo picture or a panorama, which is rendered as a picture of its own. If it goes all the way
 * round, it gets a margin on each side that repeats the other side.
 *
 * @param whole the picture that it is a part of
 * @param margin in pixels; 0 unless it wraps
 */
public record Pane(Image whole, int left, int top, int width, int height, int margin) {
    /** The panes of a picture, for effects that reach so many pixels. None if it is an ordinary picture. */
    public static List<Pane> allOf(Image whole, long reach) {
        Projection projection = whole.metadata().ancillary().projection();
        int across = projection.eyes() == Projection.Eyes.SIDE_BY_SIDE && whole.width() > 1 ? 2 : 1;
        int down = projection.eyes() == Projection.Eyes.TOP_AND_BOTTOM && whole.height() > 1 ? 2 : 1;
        List<Pane> panes = new ArrayList<>();
        for (int eye = 0; eye < across * down && reach > 0 && !projection.equals(Projection.FLAT); eye++) {
            int left = eye % across * whole.width() / across;
            int top = eye / across * whole.height() / down;
            int width = (eye % across + 1) * whole.width() / across - left;
            int height = (eye / across + 1) * whole.height() / down - top;
            panes.add(new Pane(whole, left, top, width, height, projection.wraps() ? (int) Math.min(reach, width) : 0));
        }
        return panes;
    }

    public Image picture() {
        return Pixels.withProjection(of(whole), Projection.FLAT);
    }

    /** This part of a picture or a map that spans the whole, at that one's own resolution. */
    public Image of(Image map) {
        return of(map, Imgproc.INTER_LINEAR);
    }

    private Image of(Image map, int interpolation) {
        double across = (double) map.width() / whole.width();
        double down = (double) map.height() / whole.height();
        int x = Math.min(map.width() - 1, (int) Math.round(left * across));
        int y = Math.min(map.height() - 1, (int) Math.round(top * down));
        Rect own = new Rect(
                x,
                y,
                Math.max(1, (int) Math.round((left + width) * across) - x),
                Math.max(1, (int) Math.round((top + height) * down) - y));
        try (MatScope mats = new MatScope()) {
            Mat eye = mats.own(mats.own(mats.of(map).submat(own)).clone());
            Mat wide = mats.empty();
            if (across == 1) {
                Core.copyMakeBorder(eye, wide, 0, 0, margin, margin, Core.BORDER_WRAP);
            } else {
                // The margin is no whole number of a coarser map's cells.
                double cells = (width + 2.0 * margin) * own.width / width;
                double step = cells / Math.ceil(cells);
                Mat toEye = mats.own(new Mat(2, 3, CvType.CV_64F));
                toEye.put(0, 0, step, 0, (step - 1 - (cells - own.width)) / 2, 0, 1, 0);
                Imgproc.warpAffine(
                        eye,
                        wide,
                        toEye,
                        new Size(Math.ceil(cells), own.height),
                        interpolation | Imgproc.WARP_INVERSE_MAP,
                        Core.BORDER_WRAP);
            }
            return MatScope.toImage(wide).withMetadata(map.metadata());
        }
    }

    public CocMap of(CocMap coc) {
        Image matte = coc.matte();
        SoftEdges edges = coc.edges();
        return new CocMap(
                ScalarField.of(of(coc.radii())),
                coc.min(),
                coc.max(),
                coc.maskRadius(),
                matte == null ? null : of(matte),
                edges == null
                        ? null
                        : new SoftEdges(
                                of(edges.valid(), Imgproc.INTER_NEAREST),
                                of(edges.alpha()),
                                of(edges.near()),
                                of(edges.far())));
    }
}
