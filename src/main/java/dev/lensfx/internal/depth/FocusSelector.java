package dev.lensfx.internal.depth;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.repair.MatteLayers;
import dev.lensfx.internal.system.Text;

/** The ways to choose a focus in a depth map. The methods of {@code DepthMap} with the same names describe them. */
public record FocusSelector(DepthPipeline depth) {
    /** A guess in the sky moves forward until this share of the map's range is behind it, or nothing would blur. */
    private static final double LEAST_BEHIND = 0.1;

    public FocalPlane focusAt(int x, int y) {
        if (x < 0 || y < 0 || x >= depth.width() || y >= depth.height()) {
            throw new IllegalArgumentException("the focus " + x + "," + y + " is outside the picture, which is "
                    + Text.size(depth.width(), depth.height()));
        }
        double disparity = depth.disparity().at(x, y);
        return new FocalPlane(
                depth.disparity(),
                new DisparityRange(disparity, disparity),
                FocusPoint.at(x, y, depth.width(), depth.height()));
    }

    public FocalPlane subjectAt(int x, int y) {
        FocalPlane plane = focusAt(x, y);
        MatteLayers layers = depth.disparity().layers();
        return layers != null && layers.covers(x, y)
                ? plane.keeping(layers.subject())
                : SubjectRange.at(depth.disparity(), x, y, false)
                        .map(plane::keeping)
                        .orElse(plane)
                        .sparing(depth.paint());
    }

    public FocalPlane focusOn(double value) {
        return focusBetween(value, value);
    }

    public FocalPlane focusBetween(double near, double far) {
        return new FocalPlane(
                depth.disparity(), DisparityRange.between(disparityOf(near), disparityOf(far)), new FocusPoint(""));
    }

    public FocalPlane focusPull(double from, double to, double progress) {
        if (!(progress >= 0 && progress <= 1)) {
            throw new IllegalArgumentException("progress must be from 0 to 1, not " + Text.number(progress));
        }
        double now = (1 - progress) * disparityOf(from) + progress * disparityOf(to);
        return new FocalPlane(
                depth.disparity(),
                new DisparityRange(now, now),
                DisparityRange.between(disparityOf(from), disparityOf(to)),
                new FocusPoint(""));
    }

    private double disparityOf(double value) {
        DepthEncoding encoding = depth.disparity().encoding();
        boolean distance = encoding.kind() == DepthKind.DISTANCE;
        boolean unitRange = !distance && depth.stored().values().type() != SampleType.FLOAT;
        if (!(distance ? value > 0 : unitRange ? value >= 0 && value <= 1 : Double.isFinite(value))) {
            throw new IllegalArgumentException("cannot focus at " + Text.number(value) + ": the map is read as "
                    + encoding.describeKind() + (unitRange ? ", with values from 0 to 1" : ""));
        }
        return encoding.disparityOf(value);
    }

    public FocalPlane autoFocus() {
        DepthPaint paint = depth.paint();
        if (paint != null) {
            // The focus must not jump to the paint.
            return new FocusSelector(depth.unpainted())
                    .autoFocus()
                    .over(depth.disparity())
                    .sparing(paint);
        }
        DisparityMap map = depth.disparity();
        MatteLayers layers = map.layers();
        if (layers != null) {
            return FocalPlane.onSubject(map, layers.subject(), "on the matte");
        }
        NormalizedPoint recorded = depth.stored().origin().focus();
        NormalizedPoint point = recorded != null
                ? recorded
                : SubjectDetector.find(new DepthThumbnail(map.field()), map.range(), depth.picture());
        return groupAt(pixel(point.x(), depth.width()), pixel(point.y(), depth.height()), recorded == null);
    }

    /**
     * Like {@link #subjectAt}, and also keeps sharp the others of a group that the subject belongs to.
     *
     * @param guessed whether nobody has chosen the point. If no object stands out at a guess, the picture is a street
     * or a landscape. Its foreground then stays sharp, or it would look like a miniature
     */
    FocalPlane groupAt(int x, int y, boolean guessed) {
        FocalPlane plane = focusAt(x, y);
        return SubjectRange.at(depth.disparity(), x, y, true)
                .map(plane::keeping)
                .orElse(guessed ? withForeground(plane) : plane);
    }

    private static FocalPlane withForeground(FocalPlane plane) {
        DisparityRange range = plane.disparity().range();
        double focus = Math.max(plane.sharp().far(), range.far() + LEAST_BEHIND * range.width());
        return new FocalPlane(plane.disparity(), new DisparityRange(focus, focus), plane.point())
                .keeping(DisparityRange.between(focus, range.near()));
    }

    private static int pixel(double fraction, int length) {
        return (int) Math.max(0, Math.min(length - 1, fraction * length));
    }
}
