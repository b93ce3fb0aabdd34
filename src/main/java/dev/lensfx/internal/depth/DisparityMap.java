package dev.lensfx.internal.depth;

import dev.lensfx.LensFxException;
import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.depth.Repair;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MinMax;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ScalarField;
import dev.lensfx.internal.pixels.SoftEdges;
import dev.lensfx.internal.pixels.Strips;
import dev.lensfx.internal.repair.AlphaMatte;
import dev.lensfx.internal.repair.Deband;
import dev.lensfx.internal.repair.EdgeError;
import dev.lensfx.internal.repair.EdgeRepair;
import dev.lensfx.internal.repair.HoleFill;
import dev.lensfx.internal.repair.MatteLayers;
import dev.lensfx.internal.repair.RepairedMap;
import dev.lensfx.internal.system.Text;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

/**
 * A depth map made ready for use: disparity without holes, in the picture's size.
 *
 * @param field the disparity of each pixel; larger is nearer
 * @param holes the share of pixels that had no reading
 * @param repairedError what was wrong with its edges; null if they were left alone
 * @param layers the subject and the background as a matte separates them; null without a matte
 * @param edges the two layers and the coverage of wide edges; null if there are none, or if there is a matte
 */
public record DisparityMap(
        ScalarField field,
        DepthEncoding encoding,
        DisparityRange range,
        double holes,
        @Nullable EdgeError repairedError,
        @Nullable MatteLayers layers,
        @Nullable SoftEdges edges) {
    /** The distance that is written for the sky, as renderers do. */
    private static final double FARTHEST = 1e10;

    /** A fixed range, in the units of the focus. One in metres says how far the two ends of a relative map are. */
    public record FixedRange(double near, double far, boolean inMetres) {}

    /** The user's settings. {@code AUTO} and null mean that a setting is detected, or does not apply. */
    public record Preparation(
            DepthKind kind,
            @Nullable Double unit,
            Holes holes,
            @Nullable FixedRange range,
            Repair repair,
            @Nullable Image picture) {
        public static final Preparation OPEN =
                new Preparation(DepthKind.AUTO, null, Holes.AUTO, null, Repair.AUTO, null);
    }

    /**
     * Prepares a map. If {@code reference} is given, its encoding and range are reused, as for a video's frames.
     *
     * @param overTime for a video's frame, changes the disparity before its edges are repaired
     */
    static DisparityMap of(
            DepthKindDetector detector,
            Preparation choices,
            @Nullable DisparityMap reference,
            @Nullable UnaryOperator<Image> overTime) {
        Image values = detector.values();
        DepthEncoding stored = reference != null
                ? reference.encoding().asStored()
                : detector.reading(choices.kind(), choices.unit(), choices.holes());
        DepthEncoding encoding = stored;
        Strips.Mapped<Integer> converted = Strips.map(
                values.type() == SampleType.UINT8 ? Deband.smoothed(values) : values,
                (mats, strip) -> convert(mats, strip, values.type(), stored));
        long missing = 0;
        for (int count : converted.findings()) {
            missing += count;
        }
        double pixels = (double) values.width() * values.height();
        if (missing == pixels) {
            throw new LensFxException(
                    detector.origin().name() + " has no depth in it: every pixel is 0, NaN or infinite");
        }
        Image field = converted.picture();
        missing -= missing == 0 ? 0 : addSky(field, values, encoding);
        double holes = missing / pixels;
        field = missing == 0 ? field : HoleFill.filled(field);
        field = overTime == null ? field : overTime.apply(field);
        FixedRange range = choices.range();
        if (range != null && range.inMetres() && !encoding.isMetric()) {
            DisparityRange own = DisparityRange.measure(field);
            DisparityRange given = disparityRangeOf(range, encoding.scaledToMetres());
            double scale = given.width() / Math.max(own.width(), 1e-20);
            field = Strips.map(field, (mats, strip) -> {
                        strip.convertTo(strip, -1, scale, given.far() - scale * own.far());
                        return 0;
                    })
                    .picture();
            encoding = encoding.scaledToMetres();
        }
        DisparityRange span = range != null
                ? disparityRangeOf(range, encoding)
                : reference != null ? reference.range() : DisparityRange.measure(field);
        if (range != null) {
            try (MatScope mats = new MatScope()) {
                field = MatScope.toImage(mats.clamp(mats.of(field), span.far(), span.near()));
            }
        }
        Image picture = choices.picture();
        EdgeRepair.MapOrigin origin = overTime != null
                ? EdgeRepair.MapOrigin.VIDEO
                : reference == null && detector.origin().kind() == DepthKind.AUTO
                        ? EdgeRepair.MapOrigin.UNKNOWN
                        : EdgeRepair.MapOrigin.KNOWN;
        RepairedMap fitted = picture == null
                ? new RepairedMap(ScalarField.of(field), null, null)
                : EdgeRepair.of(field, span, picture, choices.repair(), origin);
        return new DisparityMap(fitted.field(), encoding, span, holes, fitted.repairedError(), null, fitted.edges());
    }

    /**
     * This map with the subject's outline taken from a matte of the same size. A matte without an outline changes
     * nothing.
     */
    public DisparityMap under(AlphaMatte matte) {
        if (!matte.hasOutline()) {
            return this;
        }
        MatteLayers separated = new MatteLayers(field.whole(), matte);
        return new DisparityMap(
                ScalarField.of(separated.field()), encoding, range, holes, repairedError, separated, null);
    }

    /** The disparity at a pixel. On a matte's soft edge it is that of the layer which covers more of the pixel. */
    public double at(int x, int y) {
        return layers != null && layers.covers(x, y) ? layers.depthAt(x, y) : field.at(x, y);
    }

    /** Likewise for the pixels in the middle of each cell of a coarser grid, row by row. */
    float[] onGrid(int columns, int rows) {
        float[] values = (float[]) Pixels.array(field.resized(columns, rows));
        for (int cell = 0; layers != null && cell < values.length; cell++) {
            values[cell] = (float) at((int) ((cell % columns + 0.5) * field.width() / columns), (int)
                    ((Math.floorDiv(cell, columns) + 0.5) * field.height() / rows));
        }
        return values;
    }

    /** One line on how the map is read, and what was done to it. */
    public String describe() {
        return encoding.describeKind() + ", " + String.join(" to ", describeRange())
                + (holes == 0 ? "" : ", " + Text.number(100 * holes, 2) + " % holes filled")
                + (repairedError == null ? "" : ", edges " + repairedError.describe() + " repaired")
                + (layers == null ? "" : ", outline from a matte");
    }

    /** Gives the markers that stand for the sky its disparity, in place. Returns their number. */
    private static int addSky(Image field, Image values, DepthEncoding encoding) {
        try (MatScope mats = new MatScope()) {
            Mat sky = encoding.markers().skyIn(mats, values);
            int count = Core.countNonZero(sky);
            if (count > 0) {
                Mat disparity = mats.of(field);
                double farthest = MinMax.of(disparity, mats.within(disparity, -Float.MAX_VALUE, Float.MAX_VALUE))
                        .min();
                disparity.setTo(Scalar.all(encoding.skyBehind(farthest)), sky);
                MatScope.copyInto(disparity, field);
            }
            return count;
        }
    }

    /** Converts stored values to disparity, in place. Markers become NaN, and their number is returned. */
    private static int convert(MatScope mats, Mat stored, SampleType type, DepthEncoding encoding) {
        Mat marked = encoding.markers().in(mats, stored, type);
        encoding.toDisparity(mats, stored, type);
        stored.setTo(Scalar.all(Double.NaN), marked);
        return Core.countNonZero(marked);
    }

    private static DisparityRange disparityRangeOf(FixedRange range, DepthEncoding encoding) {
        if (encoding.kind() == DepthKind.DISTANCE && Math.min(range.near(), range.far()) <= 0) {
            throw new IllegalArgumentException("a range of distances must lie above 0");
        }
        return DisparityRange.between(encoding.disparityOf(range.near()), encoding.disparityOf(range.far()));
    }

    /** The near and the far end of the range, as text. */
    public List<String> describeRange() {

        return List.of(
                encoding.describeValue(encoding.valueOf(range.near())),
                encoding.describeValue(encoding.valueOf(range.far())));
    }

    /** As a grey float picture in the units of the focus. */
    public Image toValues() {
        return Strips.map(field.whole(), (mats, strip) -> {
                    if (encoding.kind() == DepthKind.DISTANCE) {
                        Core.divide(1, mats.clamp(strip, 1 / FARTHEST, Float.MAX_VALUE), strip);
                    } else {
                        strip.convertTo(strip, -1, encoding.valueOf(1));
                    }
                    return 0;
                })
                .picture();
    }

    DisparityMap withRange(DisparityRange other) {
        return new DisparityMap(field, encoding, other, holes, repairedError, layers, edges);
    }

    DisparityMap withoutPixels() {
        return new DisparityMap(
                ScalarField.of(Pixels.blank(1, 1, 1, SampleType.FLOAT)),
                encoding,
                range,
                holes,
                repairedError,
                null,
                null);
    }
}
