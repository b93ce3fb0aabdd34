package dev.lensfx.internal.estimate;

import dev.lensfx.depth.DepthKind;
import dev.lensfx.depth.Holes;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.depth.reading.DepthMetadata;
import dev.lensfx.internal.depth.reading.MinMax;
import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A network from a photo to its relative inverse depth. Threads may share one. */
public interface DepthNetwork extends AutoCloseable {
    /** The network's raw output, in its own size. */
    Image run(Image photo);

    @Override
    void close();

    /**
     * The output scaled from 0 for the farthest to 1 for the nearest, since a network's own scale and offset mean
     * nothing.
     */
    default StoredDepth estimate(Image photo) {
        try (MatScope mats = new MatScope()) {
            Mat values = mats.of(run(photo));
            MinMax ends = MinMax.of(values, mats.within(values, -Float.MAX_VALUE, Float.MAX_VALUE))
                    .orZero();
            Mat unit =
                    mats.floats(mats.floats(values, 1, -ends.min()), 1 / Math.max(ends.max() - ends.min(), 1e-20), 0);
            // A model with a fixed size has stretched the photo, and this undoes that.
            double stretch = Math.sqrt((double) photo.width() * unit.rows() / ((double) photo.height() * unit.cols()));
            if (Math.abs(stretch - 1) > 0.03) {
                unit = mats.resize(
                        unit,
                        new Size(Math.ceil(unit.cols() * stretch), Math.ceil(unit.rows() / stretch)),
                        Imgproc.INTER_LINEAR);
            }
            return new StoredDepth(
                    MatScope.toImage(unit),
                    DepthMetadata.named("the estimated depth").stating(DepthKind.NEAR_WHITE, 0, Holes.NONE));
        }
    }
}
