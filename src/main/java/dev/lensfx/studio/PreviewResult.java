package dev.lensfx.studio;

import dev.lensfx.internal.depth.DepthPreview;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.job.FileOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.system.Message;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link PreviewRequest}.
 *
 * @param name for the file
 * @param job with which the command line makes the same picture. It names the painted maps, if there are strokes
 * @param width of the full picture
 * @param depthSource where the depth came from, in words; empty if none was used
 * @param defaults of the options whose default depends on the photo, by name
 * @param focusPoint where the focus was chosen, if it was chosen at a point
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record PreviewResult(
        byte[] bytes,
        String name,
        JobSpec job,
        int width,
        int height,
        String depthSource,
        Map<String, String> notes,
        Map<String, String> defaults,
        List<Message> warnings,
        @Nullable DepthHistogram histogram,
        @Nullable NormalizedPoint focusPoint) {
    PreviewResult {
        // The output's name gives the format.
        job = job.without(FileOptions.FORMAT);
    }

    /** For an answer that no render has made. */
    static PreviewResult plain(byte[] bytes, String name, JobSpec job, int width, int height) {
        return new PreviewResult(bytes, name, job, width, height, "", Map.of(), Map.of(), List.of(), null, null);
    }
    /**
     * How much of the picture lies at each depth, in equal steps of disparity from near to far.
     *
     * @param values at the bins' edges, in the units of the focus
     * @param from where the sharp range starts, from 0 (near) to 1 (far)
     */
    record DepthHistogram(List<Integer> counts, List<Double> values, boolean metres, double from, double to) {
        private static final int BINS = 96;

        static DepthHistogram of(FocalPlane focus) {
            DisparityMap map = focus.disparity();
            return new DepthHistogram(
                    Arrays.stream(DepthPreview.histogram(map, BINS)).boxed().toList(),
                    IntStream.rangeClosed(0, BINS)
                            .mapToObj(edge -> DepthPreview.valueAt(map, (double) edge / BINS))
                            .toList(),
                    map.encoding().isMetric(),
                    DepthPreview.placeOf(map, focus.kept().near()),
                    DepthPreview.placeOf(map, focus.kept().far()));
        }
    }

    PreviewResult withFile(byte[] content, String fileName) {
        return new PreviewResult(
                content, fileName, job, width, height, depthSource, notes, defaults, warnings, histogram, focusPoint);
    }
}
