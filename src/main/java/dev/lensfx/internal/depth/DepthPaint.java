package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.ScalarField;
import dev.lensfx.internal.pixels.SoftEdges;
import dev.lensfx.internal.repair.AlphaMatte;
import dev.lensfx.internal.repair.MatteLayers;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * Disparities that replace some of a prepared map's. The rest of the map stays exactly as it was repaired.
 *
 * @param values a grey float picture of any size, in the map's own disparity
 */
public record DepthPaint(Image values) {
    /** Marks a pixel that keeps its depth. NaN would not pass through every program. */
    public static final float UNPAINTED = -1e30f;

    public DepthPaint {
        if (values.channels() != 1 || values.type() != SampleType.FLOAT) {
            throw new IllegalArgumentException("depth paint is a grey TIFF of floats, as the studio saves it");
        }
    }

    /** 255 where there is paint. */
    static Mat maskOf(MatScope mats, Mat paint) {
        return mats.within(paint, UNPAINTED / 2, Float.MAX_VALUE);
    }

    DisparityMap over(DisparityMap map) {
        try (MatScope mats = new MatScope()) {
            Mat field = mats.of(map.field().whole());
            Mat paint = mats.resize(mats.of(values), field.size(), Imgproc.INTER_NEAREST_EXACT);
            Mat painted = maskOf(mats, paint);
            paint.copyTo(field, painted);
            SoftEdges edges = map.edges();
            if (edges != null) {
                Mat valid = mats.of(edges.valid());
                valid.setTo(Scalar.all(0), mats.resize(painted, valid.size(), Imgproc.INTER_AREA));
                edges = new SoftEdges(MatScope.toImage(valid), edges.alpha(), edges.near(), edges.far());
            }
            DisparityMap result = new DisparityMap(
                    ScalarField.of(MatScope.toImage(field)),
                    map.encoding(),
                    map.range(),
                    map.holes(),
                    map.repairedError(),
                    null,
                    edges);
            MatteLayers layers = map.layers();
            return layers == null ? result : result.under(new AlphaMatte(layers.shares()));
        }
    }
}
