package dev.lensfx.internal.depth;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MinMax;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ScalarField;
import dev.lensfx.internal.pixels.SoftEdges;
import dev.lensfx.internal.pixels.Strips;
import dev.lensfx.internal.repair.MatteLayers;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Computes each pixel's blur radius, the circle of confusion, from its depth. The radius is proportional to the
 * difference in disparity between the pixel and the focus. It is negative in the near field and positive in the far
 * field.
 *
 * @param overwritesDepth whether the radii take the memory of the focus's map, which is then of no further use
 * @param scale the map's size over the picture's full size, at which a lens's limit holds
 */
public record CircleOfConfusion(FocalPlane focus, boolean overwritesDepth, double scale) {
    private static final double NEGLIGIBLE_RADIUS = 1e-4;

    /** The least defocus that is assumed for the background, as a share of the largest defocus in the map. */
    private static final double LEAST_BACKGROUND = 0.2;

    /** Radii are interpolated between a small map's cells. With fewer on its longer side, that would blur the focus. */
    private static final int FEWEST_CELLS = 128;

    private static final Message UNIT = Message.option("depth-unit", "DepthMap.unit");

    public CircleOfConfusion(FocalPlane focus) {
        this(focus, false, 1);
    }

    /** Scaled so that the most defocused depth of the map's range has this radius. */
    public CocMap forRadius(double pixels) {
        CocMap.RADIUS.check(pixels);
        double widest = widestDefocus();
        return blurMap(widest > 0 ? pixels / widest : 0, pixels);
    }

    /**
     * Scaled so that the far end of the map's range has this radius. The near field is blurred by the same lens, but no
     * more than that, so a sliver of foreground does not take the blur away from the background.
     */
    public CocMap forBackgroundRadius(double pixels) {
        return blurMap(backgroundGain(CocMap.RADIUS.check(pixels)), pixels);
    }

    private double backgroundGain(double pixels) {
        // With the focus near the far end there is hardly a background, and the depth of field must not shrink to
        // nothing.
        double defocus = Math.max(farDefocus(), widestDefocus() * LEAST_BACKGROUND);
        return defocus > 0 ? pixels / defocus : 0;
    }

    /** By the thin lens equation, which needs distances in metres. */
    public CocMap forLens(double focalLengthMm, double fNumber, double sensorWidthMm) {
        if (!focus.disparity().encoding().isMetric()) {
            throw UsageException.of(
                    "a real lens needs distances in metres, but the map is read as "
                            + focus.disparity().encoding().describeKind() + ". Give a radius instead (",
                    Message.option("radius", "Focus.radius"),
                    "), or the unit if it holds distances (",
                    UNIT,
                    "); if it holds 1 / z, set ",
                    Message.option("depth-kind", "DepthMap.kind"),
                    " to inverse.");
        }
        double gain = gainOf(
                focalLengthMm,
                fNumber,
                sensorWidthMm,
                focus.value(),
                Message.of("check the depth's unit (", UNIT, ")"));
        CircleOfConfusion plane = new CircleOfConfusion(focus.withoutSubject(), overwritesDepth, scale);
        double largest = gain * plane.widestDefocus();
        checkSize(largest, Message.of("check the depth's unit (", UNIT, ")"));
        // Small objects beyond the measured range keep their true blur. The limit stops an outlier from causing a huge
        // radius, which would be slow.
        return plane.blurMap(gain, Math.max(4 * largest, 64));
    }

    /** The same for a map without distances: the focus lies at so many metres, and the map's far end at infinity. */
    public CocMap forLens(double focalLengthMm, double fNumber, double sensorWidthMm, double focusMetres) {
        Message advice = Message.of("give a larger ", DepthSettings.SUBJECT_DISTANCE);
        double atInfinity = gainOf(focalLengthMm, fNumber, sensorWidthMm, focusMetres, advice) / focusMetres;
        checkSize(atInfinity, advice);
        // Such a map says little of how near its foreground is.
        return blurMap(backgroundGain(atInfinity), 2 * atInfinity);
    }

    /**
     * Thin lens: c = f² / (2 N (z_f - f)) · (z - z_f) / z, which is linear in 1 / z. Gives its slope, in pixel metres.
     */
    private double gainOf(
            double focalLengthMm, double fNumber, double sensorWidthMm, double focusMetres, Message advice) {
        double focalLength = DepthSettings.FOCAL_LENGTH.check(focalLengthMm) / 1000;
        if (focusMetres <= focalLength) {
            throw UsageException.of(
                    "a ",
                    Text.number(focalLengthMm, 4),
                    " mm lens cannot focus at ",
                    Text.number(focusMetres, 3),
                    " m; ",
                    advice);
        }
        ScalarField field = focus.disparity().field();
        double pixelsPerMetre =
                Math.max(field.width(), field.height()) / (DepthSettings.SENSOR_WIDTH.check(sensorWidthMm) / 1000);
        return pixelsPerMetre
                * focalLength
                * focalLength
                / (2 * DepthSettings.F_NUMBER.check(fNumber) * (1 - focalLength / focusMetres));
    }

    private void checkSize(double radius, Message advice) {
        if (radius / scale > CocMap.LARGEST) {
            throw UsageException.of(
                    "this lens blurs by ",
                    Text.number(radius / scale, 4),
                    " pixels, and the most is ",
                    CocMap.LARGEST,
                    "; ",
                    advice,
                    ", or stop down");
        }
    }

    /** The blend factor of the mix method: 0 near the focus, 1 far from it, and a smoothstep between. */
    public Image mixMask(double sharpWithin, double blurredBeyond) {
        if (!(sharpWithin >= 0 && blurredBeyond > sharpWithin)) {
            throw UsageException.of(
                    Message.option("blurred-beyond", "blurredBeyond"),
                    " must be more than ",
                    Message.option("sharp-within", "sharpWithin"),
                    ", which must be 0 or more");
        }
        try (MatScope mats = new MatScope()) {
            Mat values = mats.of(focus.disparity().field().whole());
            double centre = focus.sharp().middle();
            if (focus.disparity().encoding().kind() == DepthKind.DISTANCE) {
                Core.divide(1, mats.clamp(values, 1e-12, Float.MAX_VALUE), values);
                centre = Math.min(focus.value(), 1e12);
            }
            double scale = 1 / (blurredBeyond - sharpWithin);
            Mat t = mats.clamp(
                    mats.floats(mats.abs(mats.floats(values, 1, -centre)), scale, -sharpWithin * scale), 0, 1);
            return MatScope.toImage(mats.multiply(mats.multiply(t, t), mats.floats(t, -2, 3)));
        }
    }

    private double widestDefocus() {
        return Math.max(0, Math.max(nearDefocus(), farDefocus()));
    }

    /** In disparity, from the sharp range to the map's near end. In a focus pull, it is the most that any frame has. */
    private double nearDefocus() {
        return focus.disparity().range().near()
                - focus.kept().near()
                + (focus.sharp().middle() - focus.travel().far());
    }

    private double farDefocus() {
        return focus.kept().far()
                - focus.disparity().range().far()
                + (focus.travel().near() - focus.sharp().middle());
    }

    private CocMap blurMap(double gain, double limit) {
        MatteLayers layers = focus.disparity().layers();
        if (layers != null) {
            return layers.blurMap(layer -> radiiOf(layer, gain, limit));
        }
        ScalarField given = focus.disparity().field();
        boolean coarse = given.isEnlarged()
                && Math.max(given.cells().width(), given.cells().height()) < FEWEST_CELLS;
        ScalarField field = coarse ? ScalarField.of(given.whole()) : given;
        // An enlarged field needs its disparities to find its edges.
        CocMap cells = overwritesDepth && !field.isEnlarged()
                ? radiiInto(field.cells(), field.cells(), gain, limit)
                : radiiOf(field.cells(), gain, limit);
        CocMap coc = new CocMap(field.with(cells.radii()), cells.min(), cells.max(), 0, null, null);
        SoftEdges edges = focus.disparity().edges();
        if (edges == null) {
            return coc;
        }
        CocMap near = radiiOf(edges.near(), gain, limit);
        CocMap far = radiiOf(edges.far(), gain, limit);
        SoftEdges edgeRadii = edges.withLayers(near.radii(), far.radii());
        // With a focus that is only a depth, any sliver may be what the user wants sharp.
        if (focus.point().isAtPoint()) {
            SharpSlivers.remove(coc, edgeRadii, focus.point().place());
        }
        return new CocMap(
                coc.field(), Math.min(coc.min(), near.min()), Math.max(coc.max(), far.max()), 0, null, edgeRadii);
    }

    private CocMap radiiOf(Image field, double gain, double limit) {
        return radiiInto(Pixels.blank(field.width(), field.height(), 1, SampleType.FLOAT), field, gain, limit);
    }

    /** Converts disparity to signed radii. The gain is in pixels per unit of disparity. */
    private CocMap radiiInto(Image target, Image field, double gain, double limit) {
        // A matte's layers include a list of pixels, which have no place.
        SubjectFootprint footprint = focus.disparity().layers() == null ? focus.footprint() : null;
        Strips.Mapped<MinMax> radii = Strips.mapInto(target, field, (mats, strip, top) -> {
            // Subtracting before scaling leaves exactly 0 in the focus.
            Mat behind = mats.floats(strip, -1, (float) focus.kept().far());
            if (footprint != null && farDefocus() > 0) {
                footprint.applyTo(mats, behind, field, top, farDefocus());
            }
            strip.convertTo(strip, -1, 1, -(float) focus.kept().near());
            toRadii(behind, gain * focus.farScale(), limit * focus.farScale());
            toRadii(strip, gain * focus.nearScale(), limit * focus.nearScale());
            Core.subtract(behind, strip, strip);
            return MinMax.of(strip);
        });
        MinMax ends = MinMax.ofAll(radii.findings());
        return CocMap.adopt(radii.picture(), ends.min(), ends.max(), 0);
    }

    /**
     * Converts the defocus on one side of the focus to radii, in place. Negative values belong to the other side, and
     * become 0.
     */
    private static void toRadii(Mat defocus, double gain, double limit) {
        defocus.convertTo(defocus, -1, gain);
        // A focus given as a number may differ from the map's value by rounding. That must not count as blur.
        Imgproc.threshold(defocus, defocus, NEGLIGIBLE_RADIUS, 0, Imgproc.THRESH_TOZERO);
        Imgproc.threshold(defocus, defocus, Math.min(CocMap.LARGEST, limit), 0, Imgproc.THRESH_TRUNC);
    }
}
