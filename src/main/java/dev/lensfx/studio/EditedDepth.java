package dev.lensfx.studio;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPaint;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.pixels.Pixels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A prepared depth map with the depth brush's strokes on it. */
final class EditedDepth {
    private final DepthPipeline depth;
    private List<BrushStroke> strokes = List.of();
    private @Nullable Image paint;
    private DepthPipeline painted;

    EditedDepth(DepthPipeline depth) {
        this.depth = depth;
        this.painted = depth;
    }

    /** The strokes that change the depth: those of the depth brush, and the eraser's after the first of them. */
    static List<BrushStroke> strokesOf(List<BrushStroke> all) {
        return all.stream()
                .dropWhile(stroke -> stroke.mode() != BrushStroke.BrushMode.DEPTH)
                .filter(stroke ->
                        stroke.mode() == BrushStroke.BrushMode.DEPTH || stroke.mode() == BrushStroke.BrushMode.ERASE)
                .toList();
    }

    boolean isOf(DepthPipeline other) {
        return depth.equals(other);
    }

    /** The picture of a {@link DepthPaint}. */
    Image paintOf(List<BrushStroke> wanted) {
        if (paint == null || !wanted.equals(strokes)) {
            Image fresh = Pixels.blank(depth.width(), depth.height(), 1, SampleType.FLOAT);
            float[] values = (float[]) Pixels.array(fresh);
            Arrays.fill(values, DepthPaint.UNPAINTED);
            wanted.forEach(stroke -> stroke.paintDepth(fresh, depth.disparity().field()));
            painted = IntStream.range(0, values.length).allMatch(at -> values[at] == DepthPaint.UNPAINTED)
                    ? depth
                    : depth.painted(fresh);
            strokes = wanted;
            paint = fresh;
        }
        return paint;
    }

    /** It is the map itself if the strokes leave no paint. */
    DepthPipeline with(List<BrushStroke> wanted) {
        paintOf(wanted);
        return painted;
    }
}
