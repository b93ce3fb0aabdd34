package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Remarks;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A picture's decoded maps. Each is null if the picture has none, or the job no use for it.
 *
 * @param depth read by the job's options, and fitted to the picture. The other three have their own sizes
 * @param estimated whether a network made the depth
 * @param depthWarnings what looked wrong in reading the depth
 */
public record SceneMaps(
        @Nullable DepthPipeline depth,
        boolean estimated,
        List<Message> depthWarnings,
        @Nullable Image mask,
        @Nullable Image matte,
        @Nullable Image focusMask) {

    public static final SceneMaps NONE = new SceneMaps(null, false, List.of(), null, null, null);

    public SceneMaps withDepth(DepthPipeline other, boolean isEstimated, List<Message> warnings) {
        return new SceneMaps(other, isEstimated, warnings, mask, matte, focusMask);
    }

    public SceneMaps withFocusMask(@Nullable Image other) {
        return new SceneMaps(depth, estimated, depthWarnings, mask, matte, other);
    }

    void warn(Remarks remarks) {
        depthWarnings.forEach(remarks::warn);
        Stream.of(mask, matte, focusMask)
                .filter(Objects::nonNull)
                .forEach(map -> map.metadata().warnings().forEach(remarks::warn));
    }
}
